#pragma once

// A scene knows only which of Y and Z is up. An FBX file may have any axis up and face any way.

#include "text/file.hpp"

namespace tendon::importers {

/// Turns `scene` so that it stands, and faces, as `base` does. Which way it faces is left alone
/// unless the facts of both say so.
void align_axes(Scene& scene, const SourceFacts& facts, const Scene& base,
                const SourceFacts& base_facts);

/// Once `align_axes` has turned a scene, the way that its file takes for ahead, if both files say.
std::optional<glm::dvec3> aligned_facing(const SourceFacts& facts, const Scene& base,
                                         const SourceFacts& base_facts);

/// If the scene's up axis is not really up: stands it upright if `may_turn`, and otherwise warns.
void stand_upright(Scene& scene, const SourceFacts& facts, bool may_turn, Report& report);

}  // namespace tendon::importers
