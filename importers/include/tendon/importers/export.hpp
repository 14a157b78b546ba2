#pragma once

/// @file
/// Writing a `Scene` as glTF or as Maya curves.

#include <string>

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// The bytes of a .glb file: Y up and, if the scene's unit is known, in metres. Whatever glTF
/// cannot hold is named in a warning. The scene must be one that `compile` accepts.
std::string export_glb(const Scene& scene, Report& report);

/// One clip, with the scene's hierarchy, as the text of a Maya .anim file. What the format has no
/// room for, such as events, is named in a warning.
std::string export_anim(const Scene& scene, const SceneClip& clip, Report& report);

}  // namespace tendon::importers
