#pragma once

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// One clip, with the scene's hierarchy, as the text of a Maya .anim file. What the format has no
/// room for, such as events, is named in a warning.
std::string export_anim(const Scene& scene, const SceneClip& clip, Report& report);

}  // namespace tendon::importers
