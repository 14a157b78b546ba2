#include "maya/common/stray_words.hpp"

#include <fmt/format.h>

namespace tendon::importers::maya {

void skip_stray_words(Reader& in, bool (*starts_statement)(std::string_view word), Report& report) {
  const std::string_view rest = in.rest();
  const std::size_t first = rest.find_first_not_of(" \t");
  if (first == std::string_view::npos || rest[first] == '\n' || rest[first] == '/') return;
  const std::size_t end = std::min(rest.find_first_of("\n;{}", first), rest.size());
  if (end < rest.size() && rest[end] != '\n') return;
  const std::string_view words = rest.substr(first, end - first);
  const bool is_comment = in.peek().data() != words.data();
  // In MEL, the statement on the next line belongs to a condition or a loop.
  const bool is_control =
      in.peek() == "if" || in.peek() == "else" || in.peek() == "for" || in.peek() == "while";
  if (is_comment || is_control || starts_statement(in.peek())) return;
  Reader after = in;
  after.skip(end);
  if (!after.at_end() && !starts_statement(after.peek())) return;
  report.note(in.text().place(words),
              fmt::format("skipped {} after the \";\", which is no statement", describe(words)));
  in = after;
}

}  // namespace tendon::importers::maya
