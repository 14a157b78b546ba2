#pragma once

// The tokens of an expression, and what its operators and functions compute.

#include "maya/scene/graph/expression.hpp"

namespace tendon::importers::ma {

/// Takes the next token off `text`, past spaces and comments. Empty at the end.
std::string_view take_expression_token(std::string_view& text);

struct BinaryOperator {
  std::string_view token{};
  int precedence = 0;  ///< From 1. The higher binds tighter.
  bool gives_truth = false;
  Expression::Function function = nullptr;
};

struct MathFunction {
  std::string_view name{};
  std::size_t arguments = 1;
  Expression::Function function = nullptr;
};

// These are null for any other word.
const BinaryOperator* find_binary_operator(std::string_view token);
const MathFunction* find_math_function(std::string_view name);

}  // namespace tendon::importers::ma
