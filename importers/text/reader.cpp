#include "text/reader.hpp"

#include <fmt/format.h>
#ifdef TENDON_USES_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

#include <algorithm>
#include <charconv>
#include <cmath>

#include "tendon/limits.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

constexpr std::string_view kSpaces = " \t\n\v\f";

template <class Number>
auto number_from_chars(const char* first, const char* end, Number& value) {
  return std::from_chars(first, end, value);
}

#ifdef TENDON_USES_FAST_FLOAT
auto number_from_chars(const char* first, const char* end, double& value) {
  return fast_float::from_chars(first, end, value);
}
#endif

template <class Number>
std::optional<Number> parse(std::string_view token) {
  if (token.starts_with('+') && !token.starts_with("+-")) token.remove_prefix(1);
  Number value{};
  const char* end = token.data() + token.size();
  const auto [stop, error] = number_from_chars(token.data(), end, value);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return value;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool has_decimal_comma(std::string_view token) {
  std::string with_point{token};
  std::ranges::replace(with_point, ',', '.');
  return with_point != token && parse_real(with_point);
}

}  // namespace

std::optional<double> parse_real(std::string_view token) {
  const auto value = parse<double>(token);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> parse_integer(std::string_view token) {
  return parse<std::int64_t>(token);
}

bool is_not_finite(std::string_view token) {
  return token.find(".#") != std::string_view::npos ||
         (parse<double>(token) && !parse_real(token)) ||
         lower_case(token).find("nan(") != std::string::npos;
}

std::string explain_bad_real(std::string_view token) {
  if (is_not_finite(token)) {
    return describe(token) + " is not a finite number; the exporter wrote a NaN or an infinity";
  }
  if (has_decimal_comma(token)) {
    return describe(token) + " has a decimal comma; export again with a decimal point";
  }
  return "expected a number, found " + describe(token);
}

std::optional<std::string> explain_bad_json_number(std::string_view json, std::size_t stop) {
  constexpr std::string_view kEnds = " \t\n\"[]{}:";
  const std::size_t start = json.find_last_of(kEnds, stop) + 1;
  std::string_view word = json.substr(start, json.find_first_of(kEnds, start) - start);
  if (word.ends_with(',')) word.remove_suffix(1);
  if (!is_not_finite(word) && !has_decimal_comma(word)) return std::nullopt;
  return explain_bad_real(word);
}

std::string describe(std::string_view token) {
  constexpr std::size_t kLongest = 40;
  if (token.empty()) return "the end of the file";
  if (token.size() >= 2 && token.front() == '"') token = token.substr(1, token.size() - 2);
  const std::string_view shown = token.substr(0, valid_utf8_length(token.substr(0, kLongest)));
  const bool deceives = shown.find(kNoBreakSpace) != std::string_view::npos;
  return fmt::format("\"{}{}\"{}", shown, shown.size() < token.size() ? "..." : "",
                     deceives ? " (with a no-break space)" : "");
}

Reader::Reader(const Text& text, const Syntax& syntax, std::string_view part)
    : text_{&text}, syntax_{syntax}, end_{part.data() + part.size()}, last_{part.substr(0, 0)} {
  for (const unsigned char c : kSpaces) kinds_[c] = Kind::kSpace;
  for (const unsigned char c : syntax.punctuation) kinds_[c] = Kind::kPunctuation;
  if (syntax.strings) kinds_['"'] = Kind::kQuote;
  if (syntax.slash_comments) kinds_['/'] = Kind::kSlash;
  if (syntax.semicolon_comments) kinds_[';'] = Kind::kComment;
}

const char* Reader::skip_comment(const char* at) const {
  const std::string_view ahead{at, end_};
  const bool slash = kind(at) == Kind::kSlash;
  if ((slash && ahead.starts_with("//")) || (syntax_.hash_comments && *at == '#') ||
      kind(at) == Kind::kComment) {
    return at + std::min(ahead.find('\n'), ahead.size());
  }
  if (!slash || !ahead.starts_with("/*")) return at;
  const std::size_t close = ahead.find("*/", 2);
  if (close == std::string_view::npos) fail_at(ahead, "this comment is never closed");
  return at + close + 2;
}

const char* Reader::token_end(const char* at) const {
  const char* end = at + 1;
  if (kind(at) == Kind::kPunctuation) return end;
  if (kind(at) == Kind::kQuote) {
    for (; end < end_ && *end != '"'; ++end) {
      if (syntax_.escapes && *end == '\\' && end + 1 < end_) ++end;
    }
    if (end == end_) fail_at({at, 1}, "this string is never closed");
    return end + 1;
  }
  const auto is_decimal_comma = [&] {
    return *end == ',' && syntax_.decimal_commas && is_digit(end[-1]) && end + 1 < end_ &&
           is_digit(end[1]);
  };
  while (end < end_ &&
         (kind(end) == Kind::kWord || (kind(end) == Kind::kSlash && skip_comment(end) == end) ||
          is_decimal_comma())) {
    ++end;
  }
  return end;
}

std::string_view Reader::peek() {
  if (peeked_) return *peeked_;
  const char* at = last_.data() + last_.size();
  while (at < end_) {
    if (kind(at) == Kind::kSpace) {
      ++at;
    } else if (*at != '/' && *at != '#' && *at != ';') {
      break;
    } else {
      const char* after = skip_comment(at);
      if (after == at) break;
      at = after;
    }
  }
  return peeked_.emplace(at, at < end_ ? token_end(at) : at);
}

std::string_view Reader::next(std::string_view what) {
  last_ = peek();
  peeked_.reset();
  if (last_.empty()) fail(fmt::format("expected {}, found the end of the file", what));
  return last_;
}

bool Reader::accept(std::string_view word) {
  const std::string_view token = peek();
  const bool found = token == word || (syntax_.ignore_case && token.size() == word.size() &&
                                       lower_case(token) == lower_case(word));
  if (found) next();
  return found;
}

void Reader::expect(std::string_view word) {
  if (accept(word)) return;
  fail_at(peek(), fmt::format("expected \"{}\", found {}", word, describe(peek())));
}

void Reader::expect_end() {
  if (!at_end()) fail_at(peek(), "expected the end of the file, found " + describe(peek()));
}

double Reader::real() {
  const auto value = parse_real(next("a number"));
  if (!value) fail(explain_bad_real(last_));
  return *value;
}

double Reader::bounded_real() {
  const double value = real();
  if (std::abs(value) > kMaxMagnitude) {
    fail(fmt::format("{} is too large; the limit is {}", describe(last_), kMaxMagnitude));
  }
  return value;
}

std::int64_t Reader::integer() {
  const auto value = parse<std::int64_t>(next("a whole number"));
  if (!value) fail("expected a whole number, found " + describe(last_));
  return *value;
}

int Reader::index(std::string_view what, std::size_t size) {
  const std::int64_t value = integer();
  if (value < 0 || static_cast<std::size_t>(value) >= size) {
    fail(fmt::format("{} {} does not exist; there are {}", what, value, size));
  }
  return static_cast<int>(value);
}

std::size_t Reader::count(std::string_view what, std::size_t limit, std::size_t tokens_each) {
  const std::int64_t value = integer();
  if (value < 0) fail(fmt::format("the number of {} cannot be negative", what));
  const auto size = static_cast<std::size_t>(value);
  if (size > limit) fail(fmt::format("{} {} are too many; the limit is {}", size, what, limit));
  if (tokens_each > 0 && size > rest().size() / tokens_each) {
    fail(fmt::format("the file is too short to hold {} {}; it may have been cut", size, what));
  }
  return size;
}

std::string_view Reader::string() {
  const std::string_view token = next("a name");
  if (kind(token.data()) == Kind::kPunctuation) fail("expected a name, found " + describe(token));
  return kind(token.data()) == Kind::kQuote ? token.substr(1, token.size() - 2) : token;
}

std::string_view Reader::until(std::string_view stops) {
  std::string_view raw = rest().substr(0, rest().find_first_of(stops));
  raw.remove_prefix(std::min(raw.find_first_not_of(kSpaces), raw.size()));
  last_ = raw.substr(0, raw.find_last_not_of(kSpaces) + 1);
  peeked_.reset();
  return last_;
}

void Reader::skip(std::size_t size) {
  last_ = rest().substr(size, 0);
  peeked_.reset();
}

bool Reader::at_line_end() {
  const std::string_view gap{rest().data(), peek().data()};
  return at_end() || gap.find('\n') != std::string_view::npos;
}

std::string_view Reader::rest() const { return {last_.data() + last_.size(), end_}; }

void Reader::fail_at(std::string_view token, std::string_view cause) const {
  throw ImportError{text_->place(token), cause};
}

}  // namespace tendon::importers
