#pragma once

#include "retarget/humanoid.hpp"
#include "tendon/retarget.hpp"

namespace tendon::retarget {

/// Which joint of the source each joint of the target follows.
struct Pairs {
  Humanoid source;
  Humanoid target;
  std::pmr::vector<JointId> source_of;  ///< Or `kNoJoint`.
  std::pmr::vector<bool> is_body;  ///< The target's joint has a role, or is of its spine or neck.
};

/// In a mirror the two skeletons are one, and the sides of `Pairs::source` are swapped.
Pairs pair_joints(const Skeleton& source, const Skeleton& target,
                  std::span<const JointPair> overrides, bool mirrors, Memory memory);

/// Each channel of the target that follows one, and the channel that it follows.
std::pmr::vector<std::array<ChannelId, 2>> pair_channels(const Skeleton& source,
                                                         const Skeleton& target, bool mirrors,
                                                         Memory memory);

}  // namespace tendon::retarget
