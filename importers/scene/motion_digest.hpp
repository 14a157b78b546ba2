#pragma once

// What a cache knows a motion by. A motion is a function, wrapped by any number of edits, so it is
// known by what it gives: its poses at all of its frames. Those say nothing of what lies between
// frames. For that, each motion is marked as it is read with a digest of its origin, and the marks
// speak up when they are called through the edits.

#include "tendon/importers/scene.hpp"
#include "text/digest.hpp"

namespace tendon::importers {

/// Marks a motion that has just been read. `origin` must change whenever the motion could.
void mark_origin(Motion& motion, const Digest& origin);

/// The same for one of many clips in a file, which should not count as changed when another does.
/// Every key must be on a frame, so that one span of each curve leads to the next frame. One pose
/// inside each span then shows any change to it.
void mark_by_spans(SceneClip& clip, std::span<const SceneJoint> joints);

/// Nothing for a motion that defines poses between its frames and has no mark.
std::optional<Digest> digest_of_motion(const SceneClip& clip, std::span<const SceneJoint> joints);

}  // namespace tendon::importers
