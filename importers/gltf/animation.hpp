#pragma once

#include "gltf/mesh.hpp"

namespace tendon::importers::gltf {

struct AnimationClip {
  SceneClip clip{};    ///< It has no name yet.
  double lead_in = 0;  ///< The time of the first key of anything that changes.
};

/// One of the file's animations.
AnimationClip read_animation(Document& document, int index, std::span<const NodeRole> roles,
                             const MorphChannels& channels, const Visibility& visibility);

}  // namespace tendon::importers::gltf
