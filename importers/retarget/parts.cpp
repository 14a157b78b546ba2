#include "retarget/parts.hpp"

namespace tendon::importers::retargeting {

Attachment attach(const ModelPose& pose, JointId joint, JointId host) {
  const Matrix3x4& own = pose.matrix(joint);
  return {joint, host, host == kNoJoint ? own : inverse(pose.matrix(host)) * own};
}

Parts::Parts(const Skeleton& target, const Pairs& target_pairs)
    : skeleton{target}, pairs{target_pairs}, anchors(target.joint_count(), kNoJoint) {
  for (JointId joint = 0; joint < anchors.size(); ++joint) {
    if (const auto parent = skeleton.parent(joint)) anchors[joint] = anchors[*parent];
    if (pairs.source_of[joint] == kNoJoint) continue;
    anchors[joint] = joint;
    if (pairs.is_body[joint]) hosts.push_back(joint);
  }
}

bool Parts::is_free(JointId joint) const {
  return anchors[joint] != joint && !is_at_or_below(skeleton, pairs.target.joints[kHips], joint);
}

bool Parts::is_loose(JointId joint) const {
  const JointId anchor = anchors[joint];
  const JointId above_hips = parent_of(skeleton, pairs.target.joints[kHips]);
  return is_free(joint) && (anchor == kNoJoint || is_at_or_below(skeleton, above_hips, anchor));
}

bool Parts::may_go_with(JointId joint, JointId host) const {
  // A joint that turns with the next one along its limb is there to share that one's twist.
  const bool is_next = !is_loose(joint) && parent_of(skeleton, host) == anchors[joint];
  return !is_next && host != anchors[joint] && !is_at_or_below(skeleton, host, joint);
}

}  // namespace tendon::importers::retargeting
