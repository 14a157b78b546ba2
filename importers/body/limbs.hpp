#pragma once

// Finding an animal's limbs by its shape alone.

#include "body/skin.hpp"

namespace tendon::importers::retargeting {

/// Two limbs, each from the joint at which it leaves the trunk to its tip.
using LimbPair = std::array<Chain, 2>;

/// The bones of a skeleton in one pose, without its controls, helpers and sockets.
class BoneTree {
 public:
  /// The pose must outlive it. `is_skinned` is empty for a skeleton that has no skin.
  BoneTree(const Rig& rig, const ModelPose& pose, const std::vector<bool>& is_skinned,
           LowestSkin skin);

  [[nodiscard]] bool is_bone(JointId joint) const { return is_bone_[joint]; }
  /// From this joint down to the tip that is furthest from it along the bones.
  [[nodiscard]] Chain longest_chain(JointId first) const;
  /// The length of that chain.
  [[nodiscard]] double reach(JointId first) const { return reach_[first]; }
  [[nodiscard]] double height(JointId joint) const { return glm::dot(pose_.at(joint), up_); }

  /// The two pairs of legs, in no order, if the figure stands on four in this pose.
  [[nodiscard]] std::optional<std::array<LimbPair, 2>> find_four_legs() const;

 private:
  [[nodiscard]] double lowest(const Chain& limb) const;
  [[nodiscard]] double drop(const Chain& limb) const { return height(limb[0]) - lowest(limb); }
  [[nodiscard]] std::vector<Chain> hanging_limbs() const;
  [[nodiscard]] std::optional<double> unlikeness(JointId a, JointId b) const;
  [[nodiscard]] std::vector<LimbPair> hanging_pairs() const;

  const ModelPose& pose_;
  glm::dvec3 up_;
  LowestSkin skin_;
  std::vector<bool> is_bone_;
  std::vector<double> reach_;
  Chain next_;  // For each joint, the child on its longest chain.
};

}  // namespace tendon::importers::retargeting
