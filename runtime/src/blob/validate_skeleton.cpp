#include <bitset>

#include "blob/pose_layout.hpp"
#include "blob/validate.hpp"

namespace tendon::format {
namespace {

// Replays the registers, to see that each joint finds its own parent's matrix.
Fault validate_hierarchy(std::span<const Joint> joints) {
  std::array<std::size_t, kRegisters> occupants{};
  occupants.fill(joints.size());
  occupants[0] = kNone;
  std::bitset<kMaxJoints> seen;
  for (std::size_t id = 0; id < joints.size(); ++id) {
    const Joint& joint = joints[id];
    if (joint.parent != kNone && joint.parent >= id) return "skeleton: a joint precedes its parent";
    if (occupants[joint.parent_register] != joint.parent) return "skeleton: a register is wrong";
    occupants[joint.own_register] = id;
    if (joint.source_index >= joints.size() || seen[joint.source_index] ||
        (joint.parent != kNone && joints[joint.parent].source_index > joint.source_index)) {
      return "skeleton: the source order is wrong";
    }
    seen[joint.source_index] = true;
  }
  return nullptr;
}

}  // namespace

Fault validate(const Skeleton& skeleton, Extent extent, const Surroundings& /*blob*/) {
  const SkeletonKey& key = skeleton.key;
  if (!extent.holds(skeleton.rest, skeleton.joints) || !extent.holds_names(skeleton.joint_names) ||
      !extent.holds_names(skeleton.channel_names)) {
    return "skeleton: an array leaves its section";
  }
  if (skeleton.rest.count != pose_size(key) || skeleton.joints.count != key.joint_count ||
      skeleton.joint_names.count != key.joint_count ||
      skeleton.channel_names.count != key.channel_count) {
    return "skeleton: its counts disagree";
  }
  if (!all_within(skeleton.rest)) return "skeleton: a rest value is out of range";
  for (std::size_t joint = 0; joint < blocks_for(key.joint_count) * kLanes; ++joint) {
    const glm::quat rotation = read_joint(skeleton.rest.begin(), joint).rotation;
    if (!is_within(glm::dot(rotation, rotation) - 1, 1e-5F)) {
      return "skeleton: a rest rotation is not of unit length";
    }
  }
  return validate_hierarchy(skeleton.joints.span());
}

Fault validate(const Mask& mask, Extent extent, const Surroundings& blob) {
  if (!extent.holds_name(mask.name) || !extent.holds(mask.weights)) {
    return "mask: an array leaves its section";
  }
  const std::size_t joints = blob.key.joint_count;
  if (mask.weights.count != joints && mask.weights.count != joints + blob.key.channel_count) {
    return "mask: its size is not the skeleton's";
  }
  return all_within(mask.weights, 1) ? nullptr : "mask: a weight is out of range";
}

Fault validate(const Figure& figure, Extent extent, const Surroundings& blob) {
  if (!extent.holds(figure.members) || !extent.holds_name(figure.reference_clip))
    return "figure: an array leaves its section";
  bool is_sound = figure.kind <= Figure::kKinds && figure.reference < Figure::kReferences &&
                  figure.reference_seconds >= 0 && std::abs(figure.ground) <= kMaxMagnitude &&
                  glm::dot(figure.facing, figure.facing) < 2;
  for (const auto& [part, joint] : figure.members)
    is_sound &= part < Figure::kParts && joint < blob.key.joint_count;
  return is_sound ? nullptr : "figure: a value is out of range";
}

Fault validate(const Roles& roles, Extent extent, const Surroundings& blob) {
  if (!extent.holds_names(roles.names)) return "roles: an array leaves its section";
  return roles.names.count == blob.key.joint_count ? nullptr
                                                   : "roles: there is not one for each joint";
}

}  // namespace tendon::format
