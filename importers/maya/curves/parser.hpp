#pragma once

// The grammar that .anim and .atom share: the header and the `animData` block.

#include <set>

#include "maya/common/tangents.hpp"
#include "maya/curves/attributes.hpp"
#include "maya/curves/document.hpp"
#include "text/reader.hpp"

namespace tendon::importers::maya {

/// The token as a number small enough that no sum or product of such numbers overflows.
double to_number(const Reader& in, std::string_view token);

/// A track with one value for each frame from `first_frame`.
Track sampled_track(std::string attribute, double first_frame, std::span<const double> values);

/// Without its quotes, if it has any.
std::string_view unquoted(std::string_view word);

class Parser {
 public:
  Parser(File file, const Context& context);

  Document document;
  Reader in;

  /// Reads statements up to the first of `body_words`. One must start with `version_word`.
  void read_header(std::string_view version_word, std::span<const std::string_view> body_words);

  /// The next token after any comment that starts with a lone slash.
  std::string_view peek();

  /// The tokens up to the end of the statement, whose semicolon is consumed.
  std::span<const std::string_view> read_words();

  /// Reads an `animData` block. Gives nothing, with a warning, if it has no keys.
  std::optional<Track> read_anim_data(std::string_view attribute);

  /// Warns at `where`, unless the same has been said before.
  void warn_once(std::string_view where, const std::string& cause);

 private:
  struct Block;

  void read_header_statement();
  void read_time_unit();
  void read_block_statement(Block& block);
  void skip_unknown_statement();
  double read_unit(Quantity quantity);
  double unit_named(std::string_view word, Quantity quantity) const;
  Tangent to_tangent(std::string_view word);
  Key read_key();
  [[nodiscard]] glm::dvec2 to_handle(glm::dvec2 polar, const Block& block, double unit) const;
  void sort_keys(std::vector<Key>& keys, std::string_view where);

  Report& report_;
  std::set<std::string> warned_;
  std::vector<std::string_view> words_;
  std::size_t flag_count_ = 3;
  bool has_time_unit_ = false;
  bool tangents_in_internal_units_ = false;
};

}  // namespace tendon::importers::maya
