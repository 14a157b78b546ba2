#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "text/text.hpp"

namespace tendon::importers {

/// What tells one format's tokens from another's.
struct Syntax {
  std::string_view punctuation{};   ///< Characters that are tokens by themselves.
  bool slash_comments = false;      ///< `//` and `/* */`.
  bool hash_comments = false;       ///< `#`, at the start of a token.
  bool strings = false;             ///< `"..."` is one token, quotes included.
  bool escapes = false;             ///< In a string, a backslash protects the next character.
  bool decimal_commas = false;      ///< `1,5` is one token, so that an error can name the comma.
  bool ignore_case = false;         ///< In `accept` and `expect`.
  bool semicolon_comments = false;  ///< `;` to the end of the line.
};

/// The whole token as a finite number, whatever the locale.
std::optional<double> parse_real(std::string_view token);

/// The whole token as a whole number.
std::optional<std::int64_t> parse_integer(std::string_view token);

/// Whether the token is one of the ways in which programs print a NaN or an infinity.
bool is_not_finite(std::string_view token);

/// Why `parse_real` refuses the token, as a message.
std::string explain_bad_real(std::string_view token);

/// If the number that a JSON parser stopped in or just after is bad for one of those reasons, why.
std::optional<std::string> explain_bad_json_number(std::string_view json, std::size_t stop);

/// The token in quotes and cut to a readable length, or "the end of the file".
std::string describe(std::string_view token);

/// A cursor over tokens, which are views of the text. It owns the errors: whatever it is asked for
/// and does not find, it throws as an `ImportError` at the right place. Copy it to look ahead.
class Reader {
 public:
  Reader(const Text& text, const Syntax& syntax) : Reader{text, syntax, text.view()} {}
  /// Reads only `part`, a piece of the text.
  Reader(const Text& text, const Syntax& syntax, std::string_view part);

  [[nodiscard]] bool at_end() { return peek().empty(); }
  [[nodiscard]] std::string_view peek();  ///< Empty at the end.
  std::string_view next(std::string_view what = "more");
  bool accept(std::string_view word);
  void expect(std::string_view word);
  void expect_end();

  double real();
  /// A number small enough for an asset to hold.
  double bounded_real();
  std::int64_t integer();
  /// An integer in [0, size).
  int index(std::string_view what, std::size_t size);
  /// A number of things yet to be read: at most `limit`, and no more than the rest of the text
  /// could hold at `tokens_each` tokens apiece. Safe to size an allocation with.
  std::size_t count(std::string_view what, std::size_t limit, std::size_t tokens_each = 1);
  /// The next token without its quotes, if it has any. Escapes are left as written.
  std::string_view string();
  /// The raw text from the last token up to, not including, the first of `stops`, trimmed.
  std::string_view until(std::string_view stops);
  /// Passes over the first `size` bytes of `rest()`, which must end between two tokens.
  void skip(std::size_t size);
  /// Whether a line break, or the end, comes before the next token.
  [[nodiscard]] bool at_line_end();

  [[nodiscard]] std::string_view last() const { return last_; }  ///< The token read last.
  [[nodiscard]] std::string_view rest() const;                   ///< All that follows it.
  [[nodiscard]] const Text& text() const { return *text_; }
  [[nodiscard]] Place place() const { return text_->place(last_); }

  [[noreturn]] void fail(std::string_view cause) const { fail_at(last_, cause); }
  [[noreturn]] void fail_at(std::string_view token, std::string_view cause) const;

 private:
  enum class Kind : std::uint8_t { kWord, kSpace, kPunctuation, kQuote, kSlash, kComment };

  [[nodiscard]] Kind kind(const char* at) const { return kinds_[static_cast<unsigned char>(*at)]; }
  [[nodiscard]] const char* skip_comment(const char* at) const;
  [[nodiscard]] const char* token_end(const char* at) const;

  const Text* text_;
  Syntax syntax_;
  std::array<Kind, 256> kinds_{};
  const char* end_;
  std::string_view last_;
  std::optional<std::string_view> peeked_;
};

}  // namespace tendon::importers
