#pragma once

// A joint's motion as Maya would key it: nine curves of straight pieces and steps.

#include <array>

#include "maya/common/tangents.hpp"

namespace tendon::importers::maya {

/// Translate, rotate and scale, each x, y and z. Inputs are seconds and angles are radians.
using TransformKeys = std::array<std::vector<Key>, 9>;

/// Keys through every frame of the clip, with more wherever Euler angles would stray in between
/// and fewer wherever a curve is straight. The angles are those of each joint's `EulerRig`.
std::vector<TransformKeys> euler_keys(std::span<const SceneJoint> joints, const SceneClip& clip);

}  // namespace tendon::importers::maya
