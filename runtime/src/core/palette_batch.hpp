#pragma once

#include "core/access.hpp"
#include "core/skinned_joints.hpp"
#include "kernels/crowd.hpp"
#include "tendon/palette.hpp"

namespace tendon {

/// Collects characters, and writes their palettes whenever it has enough to fill the lanes.
class PaletteBatch {
 public:
  PaletteBatch(const Skin& skin, Scratch& scratch)
      : skin_{skin}, scratch_{scratch}, capacity_{kernels::batch_size()} {
    require_skeleton(detail::Access::poses(scratch)[0], data_of(skin).key);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// The pose and the matrix must stay as they are until the batch is empty again.
  void add(const Pose& pose, const Matrix3x4& world_from_model, Matrix3x4* palette) {
    require_skeleton(pose, data_of(skin_).key);
    poses_[size_] = &pose;
    lanes_.poses[size_] = floats_of(pose);
    lanes_.roots[size_] = &world_from_model;
    lanes_.palettes[size_] = palette;
    if (++size_ == capacity_) flush();
  }

  void flush() {
    // A batch costs the same however full it is, and about as much as half of it one by one.
    if (2 * size_ < capacity_) {
      for (std::size_t i = 0; i < size_; ++i)
        build_palette(*poses_[i], skin_, {lanes_.palettes[i], skin_.palette_size()},
                      *lanes_.roots[i]);
    } else {
      write_together();
    }
    size_ = 0;
  }

 private:
  void write_together() {
    const format::Skin& skin = data_of(skin_);
    std::size_t active_joints = 0;
    for (const Pose* pose : std::span{poses_}.first(size_))
      active_joints = std::max(active_joints, pose->active_joints());
    for (std::size_t spare = size_; spare < capacity_; ++spare) {
      lanes_.poses[spare] = lanes_.poses[0];
      lanes_.roots[spare] = lanes_.roots[0];
      lanes_.palettes[spare] = lanes_.palettes[0];
    }
    kernels::palettes(data_of(poses_[0]->skeleton()), lanes_, joints_to_visit(skin, active_joints),
                      skin, detail::Access::registers(scratch_));
    for (std::size_t i = 0; i < size_; ++i)
      copy_stand_ins(skin, joints_to_visit(skin, poses_[i]->active_joints()), lanes_.palettes[i]);
  }

  Skin skin_;
  Scratch& scratch_;
  std::size_t capacity_;
  std::size_t size_ = 0;
  std::array<const Pose*, format::kLanes> poses_{};
  kernels::Batch lanes_{};
};

}  // namespace tendon
