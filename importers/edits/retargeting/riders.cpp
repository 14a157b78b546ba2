#include "edits/retargeting/riders.hpp"

#include <algorithm>

#include "tendon/palette.hpp"

namespace tendon::importers::retargeting {
namespace {

// Those with weight in a mesh that also has weight on a joint that moves. A mesh that has none is
// scenery, and stays where it is.
std::vector<bool> joints_of_moving_skin(const Scene& scene, const Rig& rig,
                                        const std::vector<bool>& moves) {
  std::vector<bool> found(moves.size());
  for (const SceneMesh& mesh : scene.meshes) {
    std::vector<JointId> joints;
    for (const Influence& influence : mesh.influences) {
      if (influence.weight > 0) joints.push_back(rig.id_of(mesh.bindings[influence.binding].joint));
    }
    if (std::ranges::none_of(joints, [&](JointId joint) { return moves[joint]; })) continue;
    for (const JointId joint : joints) found[joint] = true;
  }
  return found;
}

}  // namespace

Riders::Riders(const Scene& scene, const Performer& performer, const Pairs& pairs) {
  const Skeleton& skeleton = performer.rig->skeleton();
  if (pairs.mirrors || !is_biped(pairs.target)) return;
  std::vector<bool> moves(skeleton.joint_count());
  std::vector<JointId> hosts;
  for (JointId joint = 0; joint < moves.size(); ++joint) {
    const std::optional<JointId> parent = skeleton.parent(joint);
    moves[joint] = pairs.source_of[joint] != kNoJoint || (parent && moves[*parent]);
    if (moves[joint] && pairs.is_body[joint]) hosts.push_back(joint);
  }
  std::vector<bool> needs_host = joints_of_moving_skin(scene, *performer.rig, moves);
  riders_ = find_attachments(scene, *performer.rig, pairs);
  for (const Attachment& attached : riders_) needs_host[attached.joint] = false;
  const Stance stance = stance_of(performer.reference);
  const JointId hips = pairs.target.joints[kHips];
  for (JointId joint = 0; joint < moves.size() && !hosts.empty(); ++joint) {
    if (moves[joint] || !needs_host[joint]) continue;
    const JointId host = is_at_or_below(skeleton, hips, joint)
                             ? hips
                             : std::ranges::min(hosts, {}, [&](JointId other) {
                                 return stance.distance(joint, other);
                               });
    riders_.push_back({joint, host, inverse(stance.matrix(host)) * stance.matrix(joint)});
  }
  std::ranges::sort(riders_, {}, &Attachment::joint);
}

void Riders::apply(Pose& pose) const {
  const Skeleton& skeleton = pose.skeleton();
  for (const auto& [joint, host, host_from_joint] : riders_) {
    const std::optional<JointId> parent = skeleton.parent(joint);
    const Matrix3x4 wanted = model_from_joint(pose, host) * host_from_joint;
    const Matrix3x4 new_from_old = inverse(wanted) * model_from_joint(pose, joint);
    pose.set_local(
        joint, to_transform(parent ? inverse(model_from_joint(pose, *parent)) * wanted : wanted));
    // What hangs from a root is in its right place already.
    if (!is_at_or_below(skeleton, host, joint)) continue;
    for (JointId child = joint + 1; child < skeleton.joint_count(); ++child) {
      if (skeleton.parent(child) != joint) continue;
      pose.set_local(child, to_transform(new_from_old * to_matrix(pose.local(child))));
    }
  }
}

}  // namespace tendon::importers::retargeting
