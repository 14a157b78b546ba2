#pragma once

#include "body/rig.hpp"

namespace tendon::importers::retargeting {

/// A joint that turns as a place between two joints of the source does.
struct ChainLink {
  JointId target = kNoJoint;
  JointId from = kNoJoint;
  JointId to = kNoJoint;
  double share = 0;  ///< Of the way from the one to the other.

  [[nodiscard]] JointId nearest() const { return share < 0.5 ? from : to; }
};

/// Links each joint of the target's chain with the place that is as far along the source's, by
/// length. Two chains of as many joints are linked one to one. Empty if either chain is.
std::vector<ChainLink> link_chains(const ModelPose& source_pose, const Chain& source,
                                   const ModelPose& target_pose, const Chain& target);

}  // namespace tendon::importers::retargeting
