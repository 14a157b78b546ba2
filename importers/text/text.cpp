#include "text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "text/system.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

int line_at_end(std::string_view text) {
  return 1 +
         static_cast<int>(std::max(std::ranges::count(text, '\n'), std::ranges::count(text, '\r')));
}

/// Nothing if the encoding is unknown.
std::optional<Converted> convert(const File& file, const std::string& encoding) {
  const std::string name = lower_case(encoding);
  if (name == "utf-16le" || name == "utf-16be" || name == "utf-32le" || name == "utf-32be") {
    return from_wide(file.bytes, {name.starts_with("utf-16") ? 2U : 4U, name.ends_with("be")});
  }
  // True Shift-JIS reads a backslash as a yen sign, which no tool that writes these files means.
  const bool is_japanese = name == "shift_jis" || name == "shift-jis" || name == "sjis";
  return convert_code_page(file.bytes, is_japanese ? "CP932" : encoding);
}

std::string to_utf8(const File& file, const std::string& encoding) {
  std::optional<Converted> converted = convert(file, encoding);
  if (!converted)
    throw ImportError{{file.path}, fmt::format("unknown text encoding \"{}\"", encoding)};
  if (converted->whole) return std::move(converted->text);
  throw ImportError{
      {file.path, line_at_end(converted->text)},
      fmt::format("this is not {} text; save the file as UTF-8 or pass --encoding", encoding)};
}

bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

// Some characters of the double-byte code pages are also two-byte characters of UTF-8.
std::string utf8_or_double_byte(File& file, const std::string& encoding, Report& report) {
  const auto starts_three_bytes = [](std::uint8_t byte) { return byte >= 0xE0; };
  if (is_ascii(file.bytes) || std::ranges::any_of(file.bytes, starts_three_bytes))
    return std::move(file.bytes);
  std::optional<Converted> other = convert(file, encoding);
  if (!other || !other->whole || other->text == file.bytes ||
      std::ranges::count_if(other->text, starts_character) >
          std::ranges::count_if(file.bytes, starts_character)) {
    return std::move(file.bytes);
  }
  report.warn({file.path}, fmt::format("this could be UTF-8 too, but is read as {}. If that is "
                                       "wrong, save it with a byte-order mark",
                                       encoding));
  return std::move(other->text);
}

// Without a mark, UTF-16 still shows: every format starts with ASCII characters.
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return {};
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0) return "UTF-16BE";
  return {};
}

std::string decode(File& file, const Context& context, std::string_view declared) {
  if (const std::string wide = wide_encoding(file.bytes); !wide.empty()) return to_utf8(file, wide);
  const std::string_view bytes = file.bytes;
  if (const std::size_t zero = bytes.find('\0'); zero != std::string_view::npos) {
    throw ImportError{{file.path, line_at_end(bytes.substr(0, zero))},
                      "found a zero byte; the file is damaged or is not text"};
  }
  const std::size_t valid = valid_utf8_length(bytes);
  const std::string& option = context.options.encoding;
  const std::string stated = option.empty() ? std::string{declared} : option;
  if (valid == bytes.size())
    return stated.empty() ? std::move(file.bytes)
                          : utf8_or_double_byte(file, stated, context.report);
  if (bytes.starts_with(kUtf8Mark)) {
    throw ImportError{{file.path, line_at_end(bytes.substr(0, valid))},
                      "the file is marked as UTF-8, but this line is not"};
  }
  if (!stated.empty()) return to_utf8(file, stated);
  context.report.warn({file.path, line_at_end(bytes.substr(0, valid))},
                      "this is not UTF-8; read as Windows-1252. If that is wrong, pass --encoding");
  return to_utf8(file, "CP1252");
}

void unify_line_ends(std::string& text) {
  std::size_t out = text.find('\r');
  if (out == std::string::npos) return;
  for (std::size_t in = out; in < text.size(); ++in) {
    if (text[in] == '\r' && text[in + 1] == '\n') continue;
    text[out++] = text[in] == '\r' ? '\n' : text[in];
  }
  text.resize(out);
}

}  // namespace

Place place_of_byte(const std::string& path, std::size_t byte) {
  return {fmt::format("{}: byte {}", path, byte)};
}

Text::Text(File file, const Context& context, std::string_view declared_encoding)
    : path_{file.path}, content_{decode(file, context, declared_encoding)} {
  if (content_.starts_with(kUtf8Mark)) content_.erase(0, kUtf8Mark.size());
  if (content_.ends_with('\x1A')) content_.pop_back();  // DOS's end-of-file mark.
  unify_line_ends(content_);
  if (content_.find_first_not_of(" \t\n") == std::string::npos) {
    throw ImportError{{path_, 1, 1}, "the file is empty"};
  }
}

Text Text::with_plain_spaces() && {
  std::size_t size = std::min(content_.find(kNoBreakSpace), content_.size());
  for (std::size_t at = size; at < content_.size();) {
    const bool is_space = view().substr(at).starts_with(kNoBreakSpace);
    content_[size++] = is_space ? ' ' : content_[at];
    at += is_space ? kNoBreakSpace.size() : 1;
  }
  content_.resize(size);
  line_starts_.clear();
  return std::move(*this);
}

Place Text::place(std::string_view part) const {
  const auto offset = static_cast<std::size_t>(part.data() - content_.data());
  if (offset > content_.size()) return {path_};
  if (const auto next = std::ranges::upper_bound(sources_, offset, {}, &Source::offset);
      next != sources_.begin()) {
    return place_of_byte(path_, std::prev(next)->byte);
  }
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (auto end = content_.find('\n'); end != std::string::npos;
         end = content_.find('\n', end + 1)) {
      line_starts_.push_back(end + 1);
    }
  }
  const auto line = std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin();
  const std::string_view before = view().substr(0, offset).substr(line_starts_[line - 1]);
  const auto characters = std::ranges::count_if(before, starts_character);
  return {path_, static_cast<int>(line), static_cast<int>(characters) + 1};
}

}  // namespace tendon::importers
