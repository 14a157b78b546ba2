#pragma once

// A file stores the value of an enum attribute, such as a multiplyDivide's operation, as a bare
// number. Each is given a C++ enum with Maya's names in Maya's order, beside the rule that
// reads it.

#include <cmath>
#include <limits>
#include <type_traits>

#include "maya/scene/graph/program.hpp"

namespace tendon::importers::ma {

/// The number that a file has for this mode.
template <class Enum>
constexpr double number_of(Enum mode) {
  return static_cast<int>(mode);
}

/// A file or a connection can supply any number, so the result may be none of the enum's names.
template <class Enum>
Enum mode_numbered(double number) {
  static_assert(std::is_same_v<std::underlying_type_t<Enum>, int>);
  constexpr int kUnnamed = std::numeric_limits<int>::max();
  const bool fits = std::abs(number) < kUnnamed && number == std::floor(number);
  return static_cast<Enum>(fits ? static_cast<int>(number) : kUnnamed);
}

/// A bound enum attribute. It is read each time, because a mode can be animated.
template <class Enum>
struct Mode {
  Number number = nullptr;

  Enum operator*() const { return mode_numbered<Enum>(*number); }
};

}  // namespace tendon::importers::ma
