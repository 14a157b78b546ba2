#pragma once

// A twist joint lies along a bone of a limb and takes a share of the twist at one end of it, so
// that the skin winds gradually. A source without such joints has no motion for them.

#include "body/humanoid.hpp"

namespace tendon::retarget {

struct TwistJoint {
  JointId joint = 0;
  std::size_t role = 0;    ///< Of the bone that it lies along.
  double along = 0;        ///< 0 at the bone's start and 1 at its end.
  bool is_inline = false;  ///< The rest of the limb hangs from it.
  /// It hangs beside the bone and not from it, as Biped's do, and so must swing with it too.
  bool is_beside = false;
};

/// Those of one bone are together, parents first. Only a joint that `is_free` can be one.
std::pmr::vector<TwistJoint> find_twist_joints(const ModelPose& pose, const Humanoid& humanoid,
                                               const std::pmr::vector<bool>& is_free);

}  // namespace tendon::retarget
