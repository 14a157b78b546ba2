#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::cli {

/// What `info` says of the springs and the colliders that these joints have.
std::string springs_text(std::span<const importers::SceneJoint> joints);
std::string springs_json(std::span<const importers::SceneJoint> joints);
std::string colliders_json(std::span<const importers::SceneJoint> joints);

}  // namespace tendon::cli
