#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/file.hpp"

namespace tendon::importers {

/// A file as UTF-8 with LF line ends, however it was saved.
class Text {
 public:
  /// Understands byte-order marks and UTF-16. Other bytes are UTF-8 if they can be; if not, they
  /// are in the options' code page, or `declared_encoding`, or (with a warning) Windows-1252.
  Text(File file, const Context& context, std::string_view declared_encoding = {});

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string_view view() const { return content_; }

  /// The line and column at which `part`, a piece of `view()`, starts.
  [[nodiscard]] Place place(std::string_view part) const;

 private:
  std::string path_;
  std::string content_;
  mutable std::vector<std::size_t> line_starts_;  // Filled when the first place is asked for.
};

}  // namespace tendon::importers
