#pragma once

// What a cache knows a motion by. Each motion is marked, as it is read, with a digest of its
// origin. While the mark is complete and no edit has wrapped it, that is enough. Otherwise the
// motion is known by what it gives: its poses at all of its frames. Those say nothing of what lies
// between frames, so the marks that are called through the edits count as well.

#include "tendon/importers/scene.hpp"
#include "text/digest.hpp"

namespace tendon::importers {

enum class Mark : std::uint8_t {
  kComplete,  ///< The origin changes whenever the motion could.
  kPartial,   ///< It changes at least when the motion does between its frames alone.
};

void mark_origin(Motion& motion, const Digest& origin, Mark kind);

/// For an edit that knows all that its result depends on, and so can mark that in turn.
std::optional<Digest> complete_origin(const Motion& motion);

/// A partial mark for one of many clips in a file, which should not count as changed when another
/// does. Every key must be on a frame, so that one span of each curve leads to the next frame. One
/// pose inside each span then shows any change to it.
void mark_by_spans(SceneClip& clip, std::span<const SceneJoint> joints);

/// Nothing for a motion that defines poses between its frames and has no mark.
std::optional<Digest> digest_of_motion(const SceneClip& clip, std::span<const SceneJoint> joints);

}  // namespace tendon::importers
