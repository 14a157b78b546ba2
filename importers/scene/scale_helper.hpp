#pragma once

// A joint cannot keep an uneven scale from its children. Where a source asks for that, the scale
// goes to a helper: a child of the joint that the skin is bound to, and that does nothing else.

#include <string>

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// The helper for a joint of `joints`, at its rest without a scale.
inline SceneJoint scale_helper_for(std::span<const SceneJoint> joints, int joint) {
  return {joints[joint].name + ".scale", joint};
}

inline bool is_scale_helper(std::span<const SceneJoint> joints, int joint) {
  const int parent = joints[joint].parent;
  return parent >= 0 && joints[joint].name == scale_helper_for(joints, parent).name;
}

}  // namespace tendon::importers
