#pragma once

#include "body/twist.hpp"
#include "tendon/retarget.hpp"

namespace tendon::retarget {

/// Which joint of the source each joint of the target follows.
struct Pairs {
  Humanoid source;
  Humanoid target;
  std::pmr::vector<JointId> source_of;  ///< Or `kNoJoint`.
  std::pmr::vector<bool> is_body;  ///< The target's joint has a role, or is of its spine or neck.
  std::pmr::vector<TwistJoint> twists;
  bool mirrors = false;  ///< The two skeletons are one, and the sides of `source` are swapped.
};

/// A figure in its reference pose, with the roles that are known so far.
struct Body {
  const ModelPose& pose;
  Humanoid humanoid = find_humanoid(pose);
};

Pairs pair_joints(const Body& source, const Body& target, std::span<const JointPair> overrides,
                  bool mirrors);

/// For the importers, which know roles that a skeleton does not hold.
Retargeter make_retargeter(const Pose& source_reference, const Pose& target_reference,
                           const Pairs& pairs, Memory memory);

/// Each channel of the target that follows one, and the channel that it follows.
std::pmr::vector<std::array<ChannelId, 2>> pair_channels(const Skeleton& source,
                                                         const Skeleton& target, bool mirrors,
                                                         Memory memory);

}  // namespace tendon::retarget
