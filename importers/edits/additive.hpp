#pragma once

#include "tendon/importers/scene.hpp"
#include "text/name_list.hpp"

namespace tendon::importers {

/// Turns the clip into its difference from `base`: from the base's pose at `base_seconds` or,
/// without a time, from moment to moment with the base stretched to the clip's length.
/// Neither may be additive, and the scene must list every channel that they drive. The result has
/// no root motion and no driven keys, which are not functions of time.
void make_additive(SceneClip& clip, const SceneClip& base, std::optional<double> base_seconds,
                   const Scene& scene, bool in_model_space = false);

/// With the same arguments: the joints that `base` scales to 0 where `clip` does not. No factor
/// leads from the one to the other, so the additive clip leaves their scale alone.
NameList find_scales_from_zero(const SceneClip& clip, const SceneClip& base,
                               std::optional<double> base_seconds, const Scene& scene);

}  // namespace tendon::importers
