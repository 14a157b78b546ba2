#pragma once

// Finds the turn, scale and shift that lay one copy of a posed figure over another.

#include <span>
#include <tendon/math.hpp>

namespace tendon::godot {

struct Similarity {
  Matrix3x4 matrix{};
  float error = 0;  ///< The farthest that a joint is left from its twin, over the figure's size.
};

/// Each has a matrix for each joint, and at least one. The joints' positions decide. Where they
/// leave the answer open, as when they lie on one line, the first joint's axes do.
Similarity fit_similarity(std::span<const Matrix3x4> from, std::span<const Matrix3x4> to);

}  // namespace tendon::godot
