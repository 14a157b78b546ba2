#include "tendon/palette.hpp"

#include "blob/pose_layout.hpp"
#include "core/access.hpp"
#include "core/skinned_joints.hpp"
#include "kernels/bounds.hpp"
#include "kernels/hierarchy.hpp"

namespace tendon {

void build_palette(const Pose& pose, const Skin& skin, std::span<Matrix3x4> palette,
                   const Matrix3x4& world_from_model) noexcept {
  const format::Skin& data = data_of(skin);
  require_skeleton(pose, data.key);
  require(palette.size() >= data.entries.count, "the palette is too short for the skin");
  const std::size_t joints = joints_to_visit(data, pose.active_joints());
  kernels::palette(data_of(pose.skeleton()), floats_of(pose), joints, data, world_from_model,
                   palette.data());
  copy_stand_ins(data, joints, palette.data());
}

void to_model_space(const Pose& pose, std::span<Matrix3x4> model_from_joints) noexcept {
  require(model_from_joints.size() >= key_of(pose).joint_count,
          "the buffer is too short for the skeleton");
  kernels::model_space(data_of(pose.skeleton()), floats_of(pose), model_from_joints.data());
}

Matrix3x4 model_from_joint(const Pose& pose, JointId joint) noexcept {
  require(joint < key_of(pose).joint_count, "the skeleton has no such joint");
  return compose_chain(data_of(pose.skeleton()), joint,
                       [&](JointId link) { return read_joint(floats_of(pose), link); });
}

Bounds palette_bounds(const Skin& skin, std::span<const Matrix3x4> palette) noexcept {
  require(palette.size() >= data_of(skin).boxes.count, "the palette is too short for the skin");
  const Bounds bounds = kernels::bounds(data_of(skin), palette.data());
  return bounds.min.x <= bounds.max.x ? bounds : Bounds{};
}

}  // namespace tendon
