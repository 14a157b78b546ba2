#pragma once

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Appends the contents of `other` to `base`, bound to its skeleton and in its axes and units.
/// Joints that only `other` has are added if its meshes need them, and dropped otherwise. Each kind
/// of difference gets one warning; clips that share no joint with `base` are an error.
/// While `base` has no joints, it takes those of `other`, with their axes and units.
/// `order_matters` is false for a format whose joints come in any order, so that one is no
/// difference. Returns whether any mesh of `other` was kept.
bool merge(Scene& base, Scene other, Report& report, bool order_matters = true);

}  // namespace tendon::importers
