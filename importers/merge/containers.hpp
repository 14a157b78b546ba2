#pragma once

// A container is a node above the skeleton proper, such as Blender's Armature, that scales or turns
// all of it. Two files of one character often differ in just that.

#include "scene/pairing.hpp"

namespace tendon::importers {

/// For each joint, whether it has no partner, nor any above it, but has one below.
std::vector<bool> find_containers(std::span<const SceneJoint> joints,
                                  std::span<const int> partners);

/// Scales and turns `other` so that its joints stand as their partners in `base` do, where the two
/// differ by what their containers do. The source of `pairing` is `other`.
void match_containers(const Scene& base, Scene& other, const Pairing& pairing);

/// How many times as long the bones of `other` are, each in its parent's units; nothing if none
/// is paired.
std::optional<double> bone_length_ratio(const Scene& base, const Scene& other,
                                        const Pairing& pairing);

}  // namespace tendon::importers
