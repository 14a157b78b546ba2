#pragma once

// A rig fastens a head, a sword or a piece of armour to the body with a constraint, which no
// skeleton keeps. Such a part then goes with a joint that is not its parent.

#include "body/rig.hpp"
#include "retarget/pairs.hpp"

namespace tendon::importers::retargeting {

struct Attachment {
  JointId joint = kNoJoint;
  JointId host = kNoJoint;  ///< `kNoJoint` is the ground.
  Matrix3x4 host_from_joint{};
  bool is_guess = false;  ///< Only the rest pose suggests it.
};

/// Fixes the joint to the host, as the two are in this pose.
Attachment attach(const ModelPose& pose, JointId joint, JointId host);

/// Calls `visit` with a joint and a point in that joint's space, for each weight of each vertex.
template <class Visit>
void for_each_carried_point(const SceneMesh& mesh, const Rig& rig, const Visit& visit) {
  const auto carry = [&](const Binding& binding, const glm::vec3& position) {
    visit(rig.id_of(binding.joint), glm::vec3{binding.joint_from_mesh * glm::dvec4{position, 1}});
  };
  for (const Influence& influence : mesh.influences) {
    if (influence.weight > 0)
      carry(mesh.bindings[influence.binding], mesh.positions[influence.vertex]);
  }
  if (!mesh.influences.empty() || mesh.bindings.empty()) return;
  for (const glm::vec3& position : mesh.positions) carry(mesh.bindings[0], position);
}

/// Which joints of a retargeted biped may be parts, and which may be their hosts.
struct Parts {
  Parts(const Skeleton& target, const Pairs& target_pairs);

  /// It has no partner, and moving it would not move the whole figure.
  [[nodiscard]] bool is_free(JointId joint) const;
  /// It is free, and hangs from no joint of the body.
  [[nodiscard]] bool is_loose(JointId joint) const;
  [[nodiscard]] bool may_go_with(JointId joint, JointId host) const;

  const Skeleton& skeleton;
  const Pairs& pairs;
  /// For each joint, the nearest at or above it that has a partner, or `kNoJoint`.
  std::vector<JointId> anchors;
  std::vector<JointId> hosts;  ///< The joints of the body that have a partner.
};

}  // namespace tendon::importers::retargeting
