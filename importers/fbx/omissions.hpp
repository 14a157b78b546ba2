#pragma once

#include "fbx/skeleton.hpp"

namespace tendon::importers::fbx {

/// Warns of what the file holds that the scene lacks: constraints and HumanIK that are not baked,
/// geometry caches, and surfaces that are not polygons.
void warn_of_omissions(const Source& source, const Skeleton& skeleton);

}  // namespace tendon::importers::fbx
