#pragma once

// The frames that a curve file's keys cover.

#include "maya/curves/document.hpp"

namespace tendon::importers::maya {

/// The frames that the options ask for, or else those of the header, or else those of the keys.
FrameRange clip_range(const Document& document, const std::optional<FrameRange>& wanted = {});

/// Moves keys that miss a whole frame only by the exporter's rounding, such as 7.9999796, onto it.
void snap_keys(Document& document);

/// Names a key that makes the clip, which covers `range`, far longer than the animation.
void note_stray_key(const Document& document, FrameRange range, Report& report);

}  // namespace tendon::importers::maya
