#pragma once

// The arithmetic in Maya's expressions: numbers, variables, `if`, and the maths functions. It is
// compiled to a list of terms that are each computed once, in order. Both sides of an `if` are
// computed, and a term picks between them. So there are no jumps and no calls, the time that an
// expression takes is bounded by the length of its text, and it can reach nothing but its inputs.

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace tendon::importers::ma {

struct Expression {
  using Function = double (*)(double, double, double);

  struct Term {
    enum class Source : std::uint8_t { kConstant, kInput, kTime, kFrame, kComputed };

    Source source = Source::kConstant;
    double constant = 0;
    int input = 0;  ///< The n of `.I[n]`.
    Function function = nullptr;
    std::array<std::size_t, 3> operands{};  ///< Earlier terms.
  };

  std::vector<Term> terms{};
  std::map<int, std::size_t> outputs{};  ///< The term for each `.O[n]`.
  /// A term that is not 0 when an output is read before it is set, or is not set at all. Maya then
  /// uses its value from the last time that the expression ran.
  std::size_t remembers = 0;
  /// If not empty, why the text is not such arithmetic. It follows "an expression that".
  std::string obstacle{};
};

/// `text` is as a scene stores it, with `.I[n]` and `.O[n]` in place of attributes.
Expression compile_expression(std::string_view text);

}  // namespace tendon::importers::ma
