#pragma once

#include "text/text.hpp"

namespace tendon::importers::mb {

/// The Maya ASCII statements that a binary scene stands for, as they are written down.
class Transcript {
 public:
  Transcript(const File& file, const Context& context) : file_{file}, context_{context} {}

  /// Messages about the words that follow will name the byte at which `source`, a piece of the
  /// file, starts.
  Transcript& from(std::string_view source);

  Transcript& words(std::string_view words);
  /// In quotes, so that no text in a file can pass for a flag or end a statement.
  Transcript& string(std::string_view bytes);
  /// The same for a name that will be in the asset, with a warning if its encoding is a guess.
  Transcript& name(std::string_view bytes);
  Transcript& integer(std::int64_t value);
  /// With the fewest digits that give the same number back.
  Transcript& number(double value);
  Transcript& number(float value);
  void end_statement() { text_ += ";\n"; }

  Text finish() &&;

 private:
  [[nodiscard]] std::string decode(std::string_view bytes) const;

  const File& file_;
  const Context& context_;
  std::string text_;
  std::vector<Text::Source> sources_;
  bool has_guessed_encoding_ = false;
};

}  // namespace tendon::importers::mb
