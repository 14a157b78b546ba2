#pragma once

// The frames at which a document is sampled.

#include "maya/curves/document.hpp"
#include "scene/curve.hpp"

namespace tendon::importers::maya {

/// The frames that the options ask for, or else those of the header, or else those of the keys.
FrameRange clip_range(const Document& document, const std::optional<FrameRange>& wanted = {});

/// Moves keys that miss a whole frame only by the exporter's rounding, such as 7.9999796, onto it.
void snap_keys(Document& document);

/// The ends of the range and the curves' knots in it, rising. With `every_frame`, also the frames
/// in between. Throws at `place` if they are too many.
std::vector<Knot> timeline(std::span<const SceneCurve* const> curves, FrameRange range,
                           bool every_frame, const Place& place);

/// A curve that follows `value_at`, a function that is smooth between the knots.
SceneCurve fit_curve(std::span<const Knot> knots, const std::function<double(double)>& value_at);

}  // namespace tendon::importers::maya
