#pragma once

// What IK requires of the joints that it is given.

#include "blob/pose_layout.hpp"
#include "core/access.hpp"
#include "tendon/ik.hpp"

namespace tendon {

inline bool is_below(JointId joint, JointId top, const Skeleton& skeleton) {
  return is_below(joint, top, data_of(skeleton));
}

inline bool is_limb(const Limb& limb, const Skeleton& skeleton) {
  return is_below(limb.end, limb.middle, skeleton) && is_below(limb.middle, limb.root, skeleton);
}

/// Whether there are links, each below the one before.
template <class Link>
bool is_chain(std::span<const Link> links, const Skeleton& skeleton) {
  for (std::size_t link = 1; link < links.size(); ++link) {
    if (!is_below(links[link].joint, links[link - 1].joint, skeleton)) return false;
  }
  return !links.empty() && links[0].joint < data_of(skeleton).joints.count;
}

inline constexpr const char* kNotAChain =
    "a joint of the chain is not the skeleton's, or not below the one before it";

}  // namespace tendon
