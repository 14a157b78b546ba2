#include "c/checks.hpp"

namespace tendon::c {

extern "C" {

TendonPose* tendon_pose_create(const TendonAsset* asset) {
  return tendon_pose_create_with(asset, nullptr);
}

TendonPose* tendon_pose_create_with(const TendonAsset* asset, const TendonAllocator* allocator) {
  if (!has_skeleton(asset)) return nullptr;
  return create<TendonPose>(allocator, [&](Memory* memory) {
    return Pose{asset->value.skeleton(), memory};
  });
}

void tendon_pose_destroy(TendonPose* pose) { destroy(pose); }

bool tendon_pose_copy(const TendonPose* from, TendonPose* to) {
  if (!all_fit(from, to)) return false;
  to->value = from->value;
  return true;
}

bool tendon_pose_reset(TendonPose* pose) {
  if (!are_given(pose)) return false;
  pose->value.reset();
  return true;
}

TendonTransform tendon_pose_local(const TendonPose* pose, size_t joint) {
  if (!is_joint(joint, pose)) return {};
  return std::bit_cast<TendonTransform>(pose->value.local(joint));
}

void tendon_pose_set_local(TendonPose* pose, size_t joint, const TendonTransform* transform) {
  if (is_joint(joint, pose) && are_given(transform))
    pose->value.set_local(joint, std::bit_cast<Transform>(*transform));
}

float tendon_pose_channel(const TendonPose* pose, size_t channel) {
  if (!are_given(pose) || !is_channel(channel, pose->value.skeleton())) return 0;
  return pose->value.channels()[channel];
}

float* tendon_pose_channels(TendonPose* pose, size_t* count) {
  if (!are_given(pose, count)) return nullptr;
  *count = pose->value.channels().size();
  return pose->value.channels().data();
}

void tendon_pose_set_active_joints(TendonPose* pose, size_t count) {
  if (are_given(pose)) pose->value.set_active_joints(count);
}

size_t tendon_pose_active_joints(const TendonPose* pose) {
  return are_given(pose) ? pose->value.active_joints() : 0;
}

bool tendon_to_model_space(const TendonPose* pose, TendonMatrix3x4* model_from_joints,
                           size_t capacity) {
  if (!are_given(pose)) return false;
  const size_t count = key_of(pose).joint_count;
  if (!has_room(model_from_joints, capacity, count)) return false;
  to_model_space(pose->value, to_matrices(model_from_joints, count));
  return true;
}

bool tendon_set_model_from_joint(TendonPose* pose, size_t joint,
                                 const TendonMatrix3x4* model_from_joint) {
  if (!is_joint(joint, pose) || !are_given(model_from_joint)) return false;
  set_model_from_joint(pose->value, joint, std::bit_cast<Matrix3x4>(*model_from_joint));
  return true;
}

TendonMatrix3x4 tendon_model_from_joint(const TendonPose* pose, size_t joint) {
  if (!is_joint(joint, pose)) return {};
  return std::bit_cast<TendonMatrix3x4>(model_from_joint(pose->value, joint));
}

void tendon_sample(const TendonAsset* asset, size_t clip, float seconds, TendonWrap wrap,
                   TendonPose* pose) {
  const TendonClip* found = tendon_clip(asset, clip);
  if (found != nullptr && is_wrap(wrap)) tendon_clip_sample(found, seconds, wrap, pose);
}

}  // extern "C"
}  // namespace tendon::c
