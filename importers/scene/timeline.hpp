#pragma once

// The frames at which curves are sampled. Every input here is a frame number.

#include "scene/curve.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::importers {

/// The ends of the range and the curves' knots in it, rising. With `every_frame`, also the frames
/// in between. Throws at `place` if they are too many.
std::vector<Knot> timeline(std::span<const SceneCurve* const> curves, FrameRange range,
                           bool every_frame, const Place& place);

/// A motion with these frames and steps, which starts at the first and has no poses yet.
Motion motion_through(std::span<const Knot> frames, double frames_per_second);

/// A curve that follows `value_at`, a function that is smooth between the knots.
SceneCurve fit_curve(std::span<const Knot> knots, const std::function<double(double)>& value_at);

}  // namespace tendon::importers
