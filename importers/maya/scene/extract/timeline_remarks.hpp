#pragma once

// What a user should know about a scene's timeline before its clip is made.

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

/// Names the Trax clips that play in Maya. They reach the joints through no connection, so the
/// graph never meets them.
void warn_of_trax_clips(const Document& document, Report& report);

/// Names a key that makes the clip, which covers `range`, far longer than the animation.
void note_stray_key(const Document& document, FrameRange range, Report& report);

}  // namespace tendon::importers::ma
