#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Gives `scene` the shear helpers that `like` has for joints of the same names, so that the clips
/// of either fit the other. Nothing in `scene` moves differently.
void copy_shear_helpers(Scene& scene, const Scene& like);

}  // namespace tendon::importers
