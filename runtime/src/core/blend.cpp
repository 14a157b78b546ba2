#include "tendon/blend.hpp"

#include "base/weights.hpp"
#include "blob/pose_layout.hpp"
#include "core/access.hpp"
#include "core/mixer.hpp"

namespace tendon {
namespace {

void require_mask(std::span<const float> mask, const format::SkeletonKey& key) {
  require(mask.empty() || mask.size() == key.joint_count ||
              mask.size() == std::size_t{key.joint_count} + key.channel_count,
          "the mask is not the skeleton's size");
}

}  // namespace

void blend(const Pose& from, const Pose& to, float weight, Pose& result) noexcept {
  kernels::sum(operands(from, to, result), 1 - saturate(weight), saturate(weight), true);
}

void blend(std::span<const WeightedPose> poses, Pose& result) noexcept {
  // The sum starts from the result if that is an input, since the first step overwrites it.
  const Pose* sum = nullptr;
  double total = 0;
  for (const auto& [pose, weight] : poses) {
    require(pose != nullptr, "a weighted pose is null");
    require_skeleton(*pose, key_of(result));
    if (weight > 0 && (sum == nullptr || pose == &result)) sum = pose;
    total += positive_part(weight);
  }
  if (sum == nullptr) return result.reset();

  const Pose* const start = sum;
  const WeightedPose* last = nullptr;
  float sum_weight = 0;
  for (const WeightedPose& input : poses) {
    if (input.pose == start) sum_weight += static_cast<float>(positive_part(input.weight) / total);
    if (input.pose != start && input.weight > 0) last = &input;
  }
  if (last == nullptr) return blend(*start, *start, 0, result);
  for (const WeightedPose& input : poses) {
    if (input.pose == start || !(input.weight > 0)) continue;
    kernels::sum(operands(*sum, *input.pose, result), sum_weight,
                 static_cast<float>(positive_part(input.weight) / total), &input == last);
    sum = &result;
    sum_weight = 1;
  }
}

void overlay(const Pose& base, const Pose& layer, float weight, std::span<const float> mask,
             Pose& result) noexcept {
  require_mask(mask, key_of(result));
  kernels::overlay(operands(base, layer, result), saturate(weight), mask);
}

void add(const Pose& base, const Pose& difference, float weight, std::span<const float> mask,
         Pose& result) noexcept {
  constexpr float kMaxWeight = 1000;
  require(difference.active_joints() >= result.active_joints(),
          "the difference has fewer active joints than the result");
  require_mask(mask, key_of(result));
  kernels::add(operands(base, difference, result), within(weight, kMaxWeight), mask);
}

// The difference is stored as it acts on the rest pose. So each joint's axis is carried from where
// the joint lies at rest to where it lies in the base.
void align_to_model_space(Pose& difference, const Pose& base) noexcept {
  const format::Skeleton& skeleton = data_of(difference.skeleton());
  require_skeleton(base, skeleton.key);
  float* turns = floats_of(difference);
  const auto axis_of = [&](std::size_t joint) {
    const glm::quat turn = read_rotation(turns, joint);
    return glm::vec3{turn.x, turn.y, turn.z};
  };
  std::size_t end = difference.active_joints();
  while (end > 0 && axis_of(end - 1) == glm::vec3{0}) --end;
  // Stored as four floats, since a quaternion's own constructor may fill in all 256.
  std::array<std::array<float, 4>, format::kRegisters> rest_from_base;
  rest_from_base[0] = {1, 0, 0, 0};
  for (std::size_t joint = 0; joint < end; ++joint) {
    const format::Joint& link = skeleton.joints[joint];
    const auto [w, x, y, z] = rest_from_base[link.parent_register];
    const glm::quat own = glm::conjugate(read_rotation(skeleton.rest.begin(), joint)) *
                          glm::quat{w, x, y, z} * read_rotation(floats_of(base), joint);
    rest_from_base[link.own_register] = {own.w, own.x, own.y, own.z};
    if (const glm::vec3 axis = axis_of(joint); axis != glm::vec3{0})
      write_rotation(turns, joint, {read_rotation(turns, joint).w, axis * glm::normalize(own)});
  }
}

void fill_mask(const Skeleton& skeleton, JointId root, float weight,
               std::span<float> mask) noexcept {
  const auto& joints = data_of(skeleton).joints;
  require(root < joints.count, "the skeleton has no such joint");
  require(mask.size() >= joints.count, "the mask is too short for the skeleton");
  for (JointId joint = root; joint < joints.count; ++joint) {
    JointId ancestor = joint;
    while (ancestor > root && ancestor != format::kNone) ancestor = joints[ancestor].parent;
    if (ancestor == root) mask[joint] = weight;
  }
}

}  // namespace tendon
