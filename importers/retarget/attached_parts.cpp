#include "retarget/attached_parts.hpp"

#include <algorithm>

#include "retarget/attachments.hpp"
#include "tendon/palette.hpp"

namespace tendon::importers::retargeting {
namespace {

// Those that do not move, and have weight in a mesh that also has weight on a joint that does.
std::vector<bool> joints_of_loose_skin(const Scene& scene, const Rig& rig, const Parts& parts) {
  const auto moves = [&](JointId joint) { return parts.anchors[joint] != kNoJoint; };
  std::vector<bool> found(parts.anchors.size());
  for (const SceneMesh& mesh : scene.meshes) {
    std::vector<JointId> joints;
    for_each_carried_point(mesh, rig,
                           [&](JointId joint, const glm::vec3&) { joints.push_back(joint); });
    if (std::ranges::none_of(joints, moves)) continue;
    for (const JointId joint : joints) found[joint] = !moves(joint);
  }
  return found;
}

}  // namespace

AttachedParts::AttachedParts(const Scene& scene, const Figure& figure, const Pairs& pairs,
                             std::span<const JointPair> overrides) {
  const Skeleton& skeleton = figure.rig->skeleton();
  if (pairs.mirrors || !is_biped(pairs.target)) return;
  const Parts parts{skeleton, pairs};
  std::vector<bool> needs_host = joints_of_loose_skin(scene, *figure.rig, parts);
  attachments_ = find_attachments(scene, *figure.rig, parts, needs_host);
  for (const Attachment& attached : attachments_) needs_host[attached.joint] = false;
  const ModelPose pose = in_model_space(figure.reference);
  const JointId hips = pairs.target.joints[kHips];
  for (JointId joint = 0; joint < needs_host.size() && !parts.hosts.empty(); ++joint) {
    if (!needs_host[joint]) continue;
    const JointId host = is_at_or_below(skeleton, hips, joint)
                             ? hips
                             : std::ranges::min(parts.hosts, {}, [&](JointId other) {
                                 return pose.distance(joint, other);
                               });
    attachments_.push_back(attach(pose, joint, host));
  }
  std::erase_if(attachments_, [&](const Attachment& attached) {
    return std::ranges::count(overrides, attached.joint, &JointPair::target) != 0;
  });
  std::ranges::sort(attachments_, {}, &Attachment::joint);
}

void AttachedParts::apply(Pose& pose) const {
  const Skeleton& skeleton = pose.skeleton();
  for (const auto& [joint, host, host_from_joint, is_guess] : attachments_) {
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
