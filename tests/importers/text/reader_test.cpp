#include "text/reader.hpp"

#include "support/importing.hpp"
#include "text/unicode.hpp"

namespace tendon::test {
namespace {

using namespace importers;
using namespace std::string_literals;

struct Input {
  ImportOptions options{};
  Report report{};

  Text text(const std::string& bytes, std::string_view declared = {}) {
    return {{"in.txt", bytes}, {options, report}, declared};
  }
};

std::string tokens(const std::string& bytes, const Syntax& syntax) {
  const Text text = Input{}.text(bytes);
  Reader in{text, syntax};
  std::string all;
  while (!in.at_end()) all.append(in.next()).append("|");
  return all;
}

std::string reading_error(const std::string& bytes, void (*read)(Reader&)) {
  return error_of([&] {
    const Text text = Input{}.text(bytes);
    Reader in{text, {.punctuation = "{}", .slash_comments = true, .strings = true}};
    read(in);
  });
}

TEST_CASE("the syntax decides what a token is") {
  CHECK(tokens("a{b c}\t//d", {}) == "a{b|c}|//d|");
  CHECK(tokens("a{b c}", {.punctuation = "{}"}) == "a|{|b|c|}|");
  CHECK(tokens("a/b c//d\ne/*f\n*/g", {.slash_comments = true}) == "a/b|c|e|g|");
  CHECK(tokens("a#b #c\nd", {.hash_comments = true}) == "a#b|d|");
  CHECK(tokens(R"("a b\" c)", {.strings = true}) == R"("a b\"|c|)");
  CHECK(tokens(R"("a\" b" c)", {.strings = true, .escapes = true}) == R"("a\" b"|c|)");
}

TEST_CASE("numbers are whole tokens and finite") {
  CHECK(parse_real("+1.5") == 1.5);
  CHECK(parse_real("-.25E+2") == -25);
  CHECK(parse_real("3.") == 3);
  for (const char* bad : {"", "1.5x", "+-1", "nan", "inf", "1e999", "0x10", "1,5"}) {
    CHECK_FALSE(parse_real(bad).has_value());
  }
}

TEST_CASE("a bad number is explained") {
  const auto real = [](Reader& in) { in.real(); };
  check_contains(reading_error("1,5", real), "decimal comma");
  check_contains(reading_error("1.#QNAN", real), "not a finite number");
  check_contains(reading_error("-nan(ind)", real), "not a finite number");
  check_contains(reading_error("up", real), "expected a number, found \"up\"");
  check_contains(reading_error("1e10", [](Reader& in) { in.bounded_real(); }), "too large");
  check_contains(reading_error("1.5", [](Reader& in) { in.integer(); }), "whole number");
}

TEST_CASE("a count is checked against its limit and the rest of the file") {
  const auto count = [](Reader& in) { in.count("things", 100, 2); };
  CHECK(reading_error("2 a b c d", count) == "no error");
  check_contains(reading_error("-1", count), "cannot be negative");
  check_contains(reading_error("101", count), "the limit is 100");
  check_contains(reading_error("50 a b", count), "too short to hold 50 things");
  check_contains(reading_error("3", [](Reader& in) { in.index("joint", 3); }), "does not exist");
}

TEST_CASE("an error names the line and the column in characters") {
  const auto skip = [](Reader& in) {
    while (in.peek() != "x") in.next();
    in.expect("y");
  };
  CHECK(reading_error("a\r\nb\r動é x", skip) == R"(in.txt:3:4: error: expected "y", found "x")");
  check_contains(reading_error("a\n \"open", skip), "in.txt:2:2: error: this string is never");
  check_contains(reading_error("a /* open", skip), "in.txt:1:3: error: this comment is never");
  check_contains(reading_error("a", skip), "found the end of the file");
}

TEST_CASE("a reader can see line ends and take raw text") {
  const Text text = Input{}.text("JOINT  left arm \n{ a b\nc");
  Reader in{text, {.ignore_case = true}};
  CHECK(in.accept("joint"));
  CHECK(in.until("\n") == "left arm");
  in.expect("{");
  in.expect("a");
  CHECK_FALSE(in.at_line_end());
  in.expect("b");
  CHECK(in.at_line_end());
}

TEST_CASE("text becomes UTF-8 with LF line ends") {
  for (const std::string& bytes :
       {"aé\nb"s, "\xEF\xBB\xBF"s + "aé\r\nb", "aé\rb\x1A"s, "\xFF\xFE"s + "a\0\xE9\0\n\0b\0"s,
        "\xFE\xFF\0a\0\xE9\0\n\0b"s, "a\0\xE9\0\n\0b\0"s, "\0a\0\xE9\0\n\0b"s,
        "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0b\0\0\0"s}) {
    Input input;
    CHECK(input.text(bytes).view() == "aé\nb");
    check_warnings(input.report, {});
  }
}

TEST_CASE("the option's code page beats the declared one, and a guess is announced") {
  Input input;
  CHECK(input.text("\xE9", "CP1251").view() == "й");
  CHECK(input.text("a\n\xE9").view() == "a\né");
  check_warnings(input.report, {"in.txt:2: warning: this is not UTF-8"});
  input.options.encoding = "CP932";
  CHECK(input.text("\x93\xAE", "CP1251").view() == "動");
  check_contains(error_of([&] { input.text("a\n\x93"); }), "in.txt:2: error: this is not CP932");
  input.options.encoding = "no-such-page";
  check_contains(error_of([&] { input.text("\xE9"); }), "unknown text encoding");
}

TEST_CASE("empty and binary files are refused") {
  check_contains(error_of([] { Input{}.text("\xEF\xBB\xBF \r\n"); }), "the file is empty");
  check_contains(error_of([] { Input{}.text("text\0more"s); }), "zero byte");
}

TEST_CASE("control characters and stray bytes never reach a terminal") {
  CHECK(printable("é\x1B[2J\t\xFF") == R"(é\x1B[2J\x09\xFF)");
  // A control character of two bytes, a noncharacter, a G clef, and a euro sign that is cut short.
  CHECK(printable("\xC2\x9B\xEF\xBF\xBF𝄞\xE2\x82") == R"(\xC2\x9B\xEF\xBF\xBF𝄞\xE2\x82)");
  CHECK(valid_utf8_length("ab\xC0\x80") == 2);     // Overlong.
  CHECK(valid_utf8_length("a\xED\xA0\x80") == 1);  // A surrogate.
  const ImportError error{{"a\nb", 1, 2}, "why"};
  CHECK(std::string{error.what()} == R"(a\x0Ab:1:2: error: why)");
  CHECK(error.cause() == "why");
}

TEST_CASE("UTF-16 and UTF-32 are decoded up to their first bad unit") {
  using namespace std::string_view_literals;
  using importers::from_wide;
  // A, e with an acute accent, the euro sign, and a G clef, which UTF-16 spells as a pair.
  const std::string expected = "A\xC3\xA9\xE2\x82\xAC\xF0\x9D\x84\x9E";
  CHECK(from_wide("A\0\xE9\0\xAC\x20\x34\xD8\x1E\xDD"sv, {2, false}).text == expected);
  CHECK(from_wide("\0A\0\xE9\x20\xAC\xD8\x34\xDD\x1E"sv, {2, true}).text == expected);
  CHECK(from_wide("\0\0\0A\0\0\0\xE9\0\0\x20\xAC\0\x01\xD1\x1E"sv, {4, true}).text == expected);
  for (const std::string_view bad :
       {"A\0\x34\xD8Z\0"sv, "A\0\x1E\xDD"sv, "A\0\x34\xD8"sv, "A\0Z"sv}) {
    const importers::Converted converted = from_wide(bad, {2, false});
    CHECK(converted.text == "A");
    CHECK_FALSE(converted.whole);
  }
  // A surrogate, a number past the last character, and half a unit.
  for (const std::string_view bad :
       {"A\0\0\0\x34\xD8\0\0"sv, "A\0\0\0\0\0\x11\0"sv, "A\0\0\0Z\0"sv}) {
    const importers::Converted converted = from_wide(bad, {4, false});
    CHECK(converted.text == "A");
    CHECK_FALSE(converted.whole);
  }
}

}  // namespace
}  // namespace tendon::test
