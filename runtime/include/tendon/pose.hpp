#pragma once

/// @file
/// The state of a skeleton at one moment: what sampling writes and blending mixes.

#include <memory_resource>
#include <span>
#include <vector>

#include "tendon/limits.hpp"
#include "tendon/skeleton.hpp"

namespace tendon {

namespace detail {
struct alignas(64) Row {
  std::array<float, 16> lanes;
};
}  // namespace detail

/// Each joint's transform relative to its parent, and each channel's value.
/// Only construction allocates; assigning a pose of the same skeleton does not.
class Pose {
 public:
  /// Starts as the rest pose. The skeleton's bytes must outlive the pose.
  explicit Pose(const Skeleton& skeleton,
                std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  /// A copy in this memory. A plain copy takes the default resource, as a `std::pmr::vector`'s
  /// does.
  Pose(const Pose& other, std::pmr::memory_resource* memory);

  /// Where its memory came from. `Pose{pose, pose.memory()}` is a copy that keeps it.
  [[nodiscard]] std::pmr::memory_resource* memory() const noexcept {
    return rows_.get_allocator().resource();
  }
  [[nodiscard]] const Skeleton& skeleton() const noexcept { return skeleton_; }

  /// The joint's transform relative to its parent. For model space, see `model_from_joint`.
  [[nodiscard]] Transform local(JointId joint) const noexcept;
  /// Replaces it. The joints below move along, since they are relative to this one.
  void set_local(JointId joint, const Transform& transform) noexcept;

  /// Each channel's value, indexed by `ChannelId`.
  [[nodiscard]] std::span<float> channels() noexcept;
  [[nodiscard]] std::span<const float> channels() const noexcept;

  /// Back to the rest pose.
  void reset() noexcept;

  /// Level of detail: what writes this pose or builds a palette from it works on only the first,
  /// most important, `count` joints, rounded up to a multiple of 16. The others go to rest.
  void set_active_joints(std::size_t count) noexcept;
  /// How many joints are worked on: all, until `set_active_joints` is called.
  [[nodiscard]] std::size_t active_joints() const noexcept { return active_joints_; }

 private:
  friend detail::Access;
  Skeleton skeleton_;
  std::size_t active_joints_;
  std::pmr::vector<detail::Row> rows_;
};

}  // namespace tendon
