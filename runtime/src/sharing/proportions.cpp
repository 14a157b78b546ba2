#include "sharing/proportions.hpp"

#include "base/axes.hpp"
#include "core/access.hpp"
#include "tendon/palette.hpp"

namespace tendon {
namespace {

/// Within rounding of 1 it is 1, so that a clip keeps its bits on a skeleton of its own size.
float factor_of(float to, float from) {
  constexpr float kRounding = 1e-4F;
  constexpr float kMost = 1e4F;
  const float factor = to / from;
  return factor > 1 / kMost && factor < kMost && std::abs(factor - 1) > kRounding ? factor : 1;
}

float scale_above(const Pose& rest, JointId joint) {
  const std::optional<JointId> parent = rest.skeleton().parent(joint);
  return parent ? glm::length(transform_vector(model_from_joint(rest, *parent),
                                               up_vector(rest.skeleton().up())))
                : 1;
}

// The feet stay on the ground if the hips move as much more as the legs are longer. Whatever the
// figure, the legs are its longest way down from a joint. One with no such way goes by all its
// bones.
float size_of(const Pose& source, const Pose& target,
              std::span<const std::optional<JointId>> source_joints,
              std::pmr::memory_resource* memory) {
  const Skeleton skeleton = target.skeleton();
  const glm::vec3 up = up_vector(skeleton.up());
  // For each joint: in the source and in the target, the heights of the highest at or above it.
  std::pmr::vector<std::optional<glm::vec2>> tops(source_joints.size(), memory);
  glm::vec2 legs{0};
  glm::vec2 bones{0};
  for (JointId joint = 0; joint < source_joints.size(); ++joint) {
    const std::optional<JointId> parent = skeleton.parent(joint);
    std::optional<glm::vec2>& top = tops[joint];
    if (parent) top = tops[*parent];
    const std::optional<JointId> paired = source_joints[joint];
    if (!paired) continue;
    const glm::vec2 height{glm::dot(model_from_joint(source, *paired).translation(), up),
                           glm::dot(model_from_joint(target, joint).translation(), up)};
    if (top) {
      bones +=
          glm::vec2{glm::length(source.local(*paired).translation) * scale_above(source, *paired),
                    glm::length(target.local(joint).translation) * scale_above(target, joint)};
    }
    if (!top || height.x > top->x) top = height;
    if (top->x - height.x > legs.x) legs = *top - height;
  }
  constexpr float kShortestLeg =
      0.02F;  // Of all the bones. A human's with fingers is near a tenth.
  const glm::vec2 measure = legs.x > kShortestLeg * bones.x ? legs : bones;
  return factor_of(measure.y, measure.x);
}

}  // namespace

Proportions compare_sizes(const Skeleton& source, const Skeleton& target,
                          std::span<const std::optional<JointId>> source_joints,
                          std::pmr::memory_resource* memory) {
  const Pose source_rest{source, memory};
  const Pose target_rest{target, memory};
  Proportions made{std::pmr::vector<float>(source_joints.size(), 1, memory),
                   size_of(source_rest, target_rest, source_joints, memory)};
  for (JointId joint = 0; joint < source_joints.size(); ++joint) {
    if (const std::optional<JointId> paired = source_joints[joint]) {
      made.shift_factors[joint] =
          factor_of(made.size * scale_above(source_rest, *paired), scale_above(target_rest, joint));
    }
  }
  return made;
}

}  // namespace tendon
