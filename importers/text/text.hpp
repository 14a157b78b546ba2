#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/file.hpp"

namespace tendon::importers {

inline constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

/// A place in a binary file, which has no lines. A message about it starts `file: byte N:`.
Place place_of_byte(const std::string& path, std::size_t byte);

/// A file as UTF-8 with LF line ends, however it was saved.
class Text {
 public:
  /// Understands byte-order marks and UTF-16. Other bytes are UTF-8 if they can be; if not, they
  /// are in the options' code page, or `declared_encoding`, or (with a warning) Windows-1252.
  Text(File file, const Context& context, std::string_view declared_encoding = {});

  /// From `offset` in a text on, its words stand for what a binary file has at `byte`.
  struct Source {
    std::size_t offset = 0;
    std::size_t byte = 0;
  };

  /// UTF-8 that was written from the binary file at `path`. The `sources` rise by their offsets.
  Text(std::string path, std::string content, std::vector<Source> sources)
      : path_{std::move(path)}, content_{std::move(content)}, sources_{std::move(sources)} {}

  /// Makes each no-break space a plain one, as text that was copied from a web page needs. Lines
  /// and columns stay as they are.
  Text with_plain_spaces() &&;

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string_view view() const { return content_; }

  /// The line and column at which `part`, a piece of `view()`, starts, or else its source's byte.
  [[nodiscard]] Place place(std::string_view part) const;

 private:
  std::string path_;
  std::string content_;
  std::vector<Source> sources_;
  mutable std::vector<std::size_t> line_starts_;  // Filled when the first place is asked for.
};

}  // namespace tendon::importers
