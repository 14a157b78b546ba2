#include "maya/scene/graph/expression_words.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace tendon::importers::ma {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

template <class Operation>
double apply_operator(double a, double b, double /*unused*/) {
  return Operation{}(a, b);
}

double linear_step(double from, double to, double x) {
  if (x <= from || x >= to) return x < to ? 0 : 1;
  return (x - from) / (to - from);
}

double smooth_step(double from, double to, double x) {
  const double share = linear_step(from, to, x);
  return share * share * (3 - 2 * share);
}

double clamp_between(double low, double high, double x) { return std::min(std::max(x, low), high); }

constexpr std::array kBinaryOperators{
    BinaryOperator{"||", 1, true, apply_operator<std::logical_or<>>},
    BinaryOperator{"&&", 2, true, apply_operator<std::logical_and<>>},
    BinaryOperator{"==", 3, true, apply_operator<std::equal_to<>>},
    BinaryOperator{"!=", 3, true, apply_operator<std::not_equal_to<>>},
    BinaryOperator{"<", 4, true, apply_operator<std::less<>>},
    BinaryOperator{"<=", 4, true, apply_operator<std::less_equal<>>},
    BinaryOperator{">", 4, true, apply_operator<std::greater<>>},
    BinaryOperator{">=", 4, true, apply_operator<std::greater_equal<>>},
    BinaryOperator{"+", 5, false, apply_operator<std::plus<>>},
    BinaryOperator{"-", 5, false, apply_operator<std::minus<>>},
    BinaryOperator{"*", 6, false, apply_operator<std::multiplies<>>},
    BinaryOperator{"/", 6, false, apply_operator<std::divides<>>},
    BinaryOperator{"%", 6, false, [](double a, double b, double) { return std::fmod(a, b); }},
};

constexpr std::array kMathFunctions{
    MathFunction{"abs", 1, [](double a, double, double) { return std::abs(a); }},
    MathFunction{"ceil", 1, [](double a, double, double) { return std::ceil(a); }},
    MathFunction{"floor", 1, [](double a, double, double) { return std::floor(a); }},
    MathFunction{"trunc", 1, [](double a, double, double) { return std::trunc(a); }},
    MathFunction{"sqrt", 1, [](double a, double, double) { return std::sqrt(a); }},
    MathFunction{"exp", 1, [](double a, double, double) { return std::exp(a); }},
    MathFunction{"log", 1, [](double a, double, double) { return std::log(a); }},
    MathFunction{"log10", 1, [](double a, double, double) { return std::log10(a); }},
    MathFunction{"sin", 1, [](double a, double, double) { return std::sin(a); }},
    MathFunction{"cos", 1, [](double a, double, double) { return std::cos(a); }},
    MathFunction{"tan", 1, [](double a, double, double) { return std::tan(a); }},
    MathFunction{"asin", 1, [](double a, double, double) { return std::asin(a); }},
    MathFunction{"acos", 1, [](double a, double, double) { return std::acos(a); }},
    MathFunction{"atan", 1, [](double a, double, double) { return std::atan(a); }},
    MathFunction{"sinh", 1, [](double a, double, double) { return std::sinh(a); }},
    MathFunction{"cosh", 1, [](double a, double, double) { return std::cosh(a); }},
    MathFunction{"tanh", 1, [](double a, double, double) { return std::tanh(a); }},
    MathFunction{"sind", 1, [](double a, double, double) { return std::sin(a * kDegree); }},
    MathFunction{"cosd", 1, [](double a, double, double) { return std::cos(a * kDegree); }},
    MathFunction{"tand", 1, [](double a, double, double) { return std::tan(a * kDegree); }},
    MathFunction{"asind", 1, [](double a, double, double) { return std::asin(a) / kDegree; }},
    MathFunction{"acosd", 1, [](double a, double, double) { return std::acos(a) / kDegree; }},
    MathFunction{"atand", 1, [](double a, double, double) { return std::atan(a) / kDegree; }},
    MathFunction{"deg_to_rad", 1, [](double a, double, double) { return a * kDegree; }},
    MathFunction{"rad_to_deg", 1, [](double a, double, double) { return a / kDegree; }},
    MathFunction{"sign", 1,
                 [](double a, double, double) { return a == 0 ? 0 : std::copysign(1.0, a); }},
    MathFunction{"min", 2, [](double a, double b, double) { return std::min(a, b); }},
    MathFunction{"max", 2, [](double a, double b, double) { return std::max(a, b); }},
    MathFunction{"pow", 2, [](double a, double b, double) { return std::pow(a, b); }},
    MathFunction{"fmod", 2, [](double a, double b, double) { return std::fmod(a, b); }},
    MathFunction{"hypot", 2, [](double a, double b, double) { return std::hypot(a, b); }},
    MathFunction{"atan2", 2, [](double a, double b, double) { return std::atan2(a, b); }},
    MathFunction{"atan2d", 2,
                 [](double a, double b, double) { return std::atan2(a, b) / kDegree; }},
    MathFunction{"clamp", 3, clamp_between},
    MathFunction{"linstep", 3, linear_step},
    MathFunction{"smoothstep", 3, smooth_step},
};

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

bool is_in_word(char c) {
  return is_decimal_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         c == '$' || c == '.';
}

void skip_spaces_and_comments(std::string_view& text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    if (text.starts_with("//")) {
      text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
    } else if (text.starts_with("/*")) {
      text.remove_prefix(std::min(text.find("*/", 2), text.size() - 2) + 2);
    } else {
      return;
    }
  }
}

// A name, a variable or a number, which may have a sign in its exponent.
std::size_t word_size(std::string_view text) {
  const bool is_number = is_decimal_digit(text[0]) || text[0] == '.';
  std::size_t size = 1;
  for (; size < text.size(); ++size) {
    const bool in_exponent = is_number && (text[size - 1] == 'e' || text[size - 1] == 'E');
    if (!is_in_word(text[size]) && !(in_exponent && (text[size] == '-' || text[size] == '+')))
      break;
  }
  return size;
}

std::size_t quoted_size(std::string_view text) {
  std::size_t size = 1;
  while (size < text.size() && text[size] != '"') size += text[size] == '\\' ? 2 : 1;
  return std::min(size + 1, text.size());
}

std::size_t token_size(std::string_view text) {
  constexpr std::array<std::string_view, 13> kPairs{
      "||", "&&", "==", "!=", "<=", ">=", "+=", "-=", "*=", "/=", "++", "--", "<<"};
  if (text.empty()) return 0;
  if (is_in_word(text[0])) return word_size(text);
  if (text[0] == '"') return quoted_size(text);
  if (std::ranges::count(kPairs, text.substr(0, 2)) > 0) return 2;
  // A character outside ASCII has several bytes, which a message must not part.
  const auto continues = [](char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; };
  return static_cast<std::size_t>(std::find_if_not(text.begin() + 1, text.end(), continues) -
                                  text.begin());
}

}  // namespace

std::string_view take_expression_token(std::string_view& text) {
  skip_spaces_and_comments(text);
  const std::string_view token = text.substr(0, token_size(text));
  text.remove_prefix(token.size());
  return token;
}

const BinaryOperator* find_binary_operator(std::string_view token) {
  const auto found = std::ranges::find(kBinaryOperators, token, &BinaryOperator::token);
  return found == kBinaryOperators.end() ? nullptr : &*found;
}

const MathFunction* find_math_function(std::string_view name) {
  const auto found = std::ranges::find(kMathFunctions, name, &MathFunction::name);
  return found == kMathFunctions.end() ? nullptr : &*found;
}

}  // namespace tendon::importers::ma
