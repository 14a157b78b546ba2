#pragma once

// Scalar curves in double precision. Nothing here depends on the unit of the input or the value.

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// The curve's value at any finite input. An input that misses a key only by rounding counts as on
/// it, so a step falls on the same side whether time is counted in frames or in seconds.
double evaluate(const SceneCurve& curve, double input);

/// The same for an input from one key to the next, both included. The span must be a Bézier.
double evaluate_span(std::span<const CurveKey, 2> keys, double input);

/// Drops the keys that have no bearing on the curve from `first` to `last`.
void drop_keys_outside(SceneCurve& curve, double first, double last);

/// Moves each input to `(input - origin) / unit`. `unit` must be positive.
void rebase_inputs(SceneCurve& curve, double origin, double unit);

/// Changes each value to `value * factor + offset`.
void scale_values(SceneCurve& curve, double factor, double offset = 0);

/// Sets the two handles between the keys, so that the span is the cubic through both keys and
/// through the function's values at a third and at two thirds of the way.
void fit_handles(CurveKey& from, CurveKey& to, const std::function<double(double)>& value_at);

/// Whether the mode plays the keys again, in some form.
bool repeats(Infinity mode);

/// Whether the curve has the same value everywhere.
bool is_constant(const SceneCurve& curve);

/// A place where a curve may change abruptly: a key, or its repetition in a cycle.
struct Knot {
  double input = 0;
  bool jumps = false;  ///< The value just before differs from the value just after.
  bool is_key = true;  ///< False for a frame of a timeline on which no curve has a key.
};

/// The knots in [first, last], in no order and possibly repeated. Stops at `limit` of them.
std::vector<Knot> knots(const SceneCurve& curve, double first, double last, std::size_t limit);

}  // namespace tendon::importers
