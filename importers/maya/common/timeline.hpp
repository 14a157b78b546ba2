#pragma once

// The frames at which Maya's curves are sampled.

#include "scene/curve.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::importers::maya {

/// The ends of the range and the curves' knots in it, rising. With `every_frame`, also the frames
/// in between. Throws at `place` if they are too many.
std::vector<Knot> timeline(std::span<const SceneCurve* const> curves, FrameRange range,
                           bool every_frame, const Place& place);

/// A curve that follows `value_at`, a function that is smooth between the knots.
SceneCurve fit_curve(std::span<const Knot> knots, const std::function<double(double)>& value_at);

}  // namespace tendon::importers::maya
