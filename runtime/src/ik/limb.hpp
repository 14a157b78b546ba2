#pragma once

// What IK requires of the joints that it is given, which must be the skeleton's.

#include "tendon/ik.hpp"

namespace tendon {

inline bool is_below(JointId joint, JointId top, const Skeleton& skeleton) {
  std::optional<JointId> above = skeleton.parent(joint);
  while (above && *above > top) above = skeleton.parent(*above);
  return above == top;
}

inline bool is_limb(const Limb& limb, const Skeleton& skeleton) {
  return is_below(limb.end, limb.middle, skeleton) && is_below(limb.middle, limb.root, skeleton);
}

}  // namespace tendon
