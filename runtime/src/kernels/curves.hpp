#pragma once

#include "blob/format.hpp"

namespace tendon::kernels {

/// Writes each curve's value to its channel. Driven keys read their drivers from `channels`.
void evaluate_curves(std::span<const format::CurveGroup> groups, float seconds, float* channels);

float evaluate_curve(const format::CurveGroup& group, std::size_t lane, float input);

}  // namespace tendon::kernels
