#include "maya/scene/binary/transcript.hpp"

#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <utility>

#include "text/system.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::mb {
namespace {

bool is_utf8(std::string_view bytes) { return valid_utf8_length(bytes) == bytes.size(); }

// Not every standard library reads a subnormal number back.
template <class Real>
void append_real(std::string& text, Real value) {
  fmt::format_to(std::back_inserter(text), "{} ",
                 std::fpclassify(value) == FP_SUBNORMAL ? 0 : value);
}

}  // namespace

Transcript& Transcript::from(std::string_view source) {
  sources_.push_back({text_.size(), static_cast<std::size_t>(source.data() - file_.bytes.data())});
  return *this;
}

Transcript& Transcript::words(std::string_view words) {
  text_.append(words).append(" ");
  return *this;
}

// Maya writes UTF-8. Bytes that are not are in a code page, which the file does not name.
std::string Transcript::decode(std::string_view bytes) const {
  if (is_utf8(bytes)) return std::string{bytes};
  const std::string& option = context_.options.encoding;
  std::optional<Converted> converted = convert_code_page(bytes, option.empty() ? "CP1252" : option);
  if (!converted) {
    throw ImportError{{file_.path}, fmt::format("unknown text encoding \"{}\"", option)};
  }
  return converted->whole ? std::move(converted->text) : printable(bytes);
}

Transcript& Transcript::string(std::string_view bytes) {
  text_ += '"';
  for (const char c : decode(bytes)) {
    if (c == '"' || c == '\\') text_ += '\\';
    text_ += c;
  }
  return words("\"");
}

Transcript& Transcript::name(std::string_view bytes) {
  if (!is_utf8(bytes) && context_.options.encoding.empty() &&
      !std::exchange(has_guessed_encoding_, true)) {
    context_.report.warn(
        place_of_byte(file_.path, sources_.back().byte),
        "this name is not UTF-8; read as Windows-1252. If that is wrong, pass --encoding");
  }
  return string(bytes);
}

Transcript& Transcript::integer(std::int64_t value) {
  const fmt::format_int digits{value};
  return words({digits.data(), digits.size()});
}

Transcript& Transcript::number(double value) {
  append_real(text_, value);
  return *this;
}

Transcript& Transcript::number(float value) {
  append_real(text_, value);
  return *this;
}

Text Transcript::finish() && { return {file_.path, std::move(text_), std::move(sources_)}; }

}  // namespace tendon::importers::mb
