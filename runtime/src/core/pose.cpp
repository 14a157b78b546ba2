#include "tendon/pose.hpp"

#include <algorithm>

#include "blob/pose_layout.hpp"
#include "core/access.hpp"

namespace tendon {

using format::blocks_for;
using format::kLanes;
using format::kPoseBlock;

Pose::Pose(const Skeleton& skeleton, std::pmr::memory_resource* memory)
    : skeleton_{skeleton},
      active_joints_{skeleton.joint_count()},
      rows_{data_of(skeleton).rest.count / kLanes, memory} {
  reset();
}

Pose::Pose(const Pose& other, std::pmr::memory_resource* memory)
    : skeleton_{other.skeleton_},
      active_joints_{other.active_joints_},
      rows_{other.rows_, memory} {}

Transform Pose::local(JointId joint) const noexcept {
  require(joint < key_of(*this).joint_count, "the skeleton has no such joint");
  return read_joint(floats_of(*this), joint);
}

void Pose::set_local(JointId joint, const Transform& transform) noexcept {
  require(joint < key_of(*this).joint_count, "the skeleton has no such joint");
  write_joint(floats_of(*this), joint, transform);
}

std::span<float> Pose::channels() noexcept {
  return {floats_of(*this) + channels_start(key_of(*this)), key_of(*this).channel_count};
}

std::span<const float> Pose::channels() const noexcept {
  return {floats_of(*this) + channels_start(key_of(*this)), key_of(*this).channel_count};
}

void Pose::reset() noexcept { std::ranges::copy(data_of(skeleton_).rest, floats_of(*this)); }

void Pose::set_active_joints(std::size_t count) noexcept {
  const std::size_t joints = key_of(*this).joint_count;
  const std::size_t blocks = blocks_for(std::min(count, joints));
  const float* rest = data_of(skeleton_).rest.begin();
  for (std::size_t block = blocks; block < blocks_for(active_joints_); ++block) {
    std::copy_n(rest + block * kPoseBlock, kPoseBlock, floats_of(*this) + block * kPoseBlock);
  }
  active_joints_ = std::min(blocks * kLanes, joints);
}

}  // namespace tendon
