#pragma once

// What a dependency graph is compiled to: formulas in order, which read their inputs through
// pointers. It needs neither the graph nor the document.

#include <array>
#include <deque>
#include <functional>

#include "tendon/importers/scene.hpp"

namespace tendon::importers::ma {

/// The result of a formula, in centimetres, radians and seconds. Only one member is meaningful.
struct Value {
  Value() = default;
  Value(double number) : numbers{number} {}
  Value(const glm::dvec3& triple) : numbers{triple, 0} {}
  Value(const glm::dquat& q) : numbers{q.x, q.y, q.z, q.w} {}
  Value(const glm::dmat4& value) : matrix{value} {}

  glm::dvec4 numbers{0};
  glm::dmat4 matrix{1};
  std::vector<glm::dvec3> triples{};
};

/// Has no state, so that a time gives the same pose whatever was evaluated before it.
using Formula = std::function<Value()>;

using Number = const double*;
using Matrix = const glm::dmat4*;

/// Each of the three may come from a different place.
struct Triple {
  std::array<Number, 3> parts{};

  glm::dvec3 operator*() const { return {*parts[0], *parts[1], *parts[2]}; }
};

struct Program {
  struct Instruction {
    Formula formula{};
    Value* result = nullptr;
  };

  double seconds = 0;
  std::deque<double> numbers{};
  std::deque<glm::dmat4> matrices{};
  std::deque<Value> results{};
  std::deque<bool> alarms{};  ///< Raised by formulas, and read by none; see `Inputs::doubt_if`.
  std::vector<Instruction> instructions{};  ///< Only those that depend on the time.
  std::vector<Value*> read_early{};         ///< Where a cycle was cut.

  void run(double time) {
    seconds = time;
    for (Value* value : read_early) *value = {};
    for (const Instruction& instruction : instructions) *instruction.result = instruction.formula();
  }
};

}  // namespace tendon::importers::ma
