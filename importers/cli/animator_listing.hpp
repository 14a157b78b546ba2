#pragma once

#include "tendon/importers/scene_animator.hpp"

namespace tendon::cli {

/// What `info` says of an animator.
std::string animator_text(const importers::SceneAnimator& animator);
std::string animator_json(const importers::SceneAnimator& animator);

}  // namespace tendon::cli
