#pragma once

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Drops each joint that moves no vertex, neither by itself nor through a descendant. Those that
/// remain keep their poses exactly. A scene without meshes is left whole, with a warning.
void strip_joints(Scene& scene, Report& report);

}  // namespace tendon::importers
