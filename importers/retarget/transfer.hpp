#pragma once

#include "retarget/riders.hpp"

namespace tendon::importers::retargeting {

/// A retargeter, with all that it was planned from.
struct Transfer {
  Performer source;
  Performer target;
  std::vector<JointPair> overrides;
  Pairs pairs;
  Retargeter retargeter;
  Riders riders;

  /// A point or a direction of the source's model space, in the target's and at its size.
  [[nodiscard]] glm::dvec3 carry(const glm::dvec3& vector) const {
    return retargeter.apply(RootMotion{vector}).translation;
  }

  [[nodiscard]] Pose retarget(const Pose& pose) const {
    Pose result{target.rig->skeleton()};
    retargeter.apply(pose, result);
    return result;
  }

  /// Whether the target's joint in this role follows the source's.
  [[nodiscard]] bool is_paired(std::size_t role) const {
    return pairs.source.has(role) && pairs.target.has(role) &&
           pairs.source_of[pairs.target.joints[role]] == pairs.source.joints[role];
  }
};

}  // namespace tendon::importers::retargeting
