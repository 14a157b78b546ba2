#include <algorithm>
#include <cmath>

#include "base/elementary.hpp"
#include "blob/pose_layout.hpp"
#include "body/humanoid.hpp"
#include "core/access.hpp"
#include "core/mixer.hpp"
#include "tendon/retarget.hpp"

namespace tendon {
namespace {

static_assert(retarget::kNoJoint == format::kNone, "the blob's parents are compared with it");

using retarget::kNoJoint;

// Extreme scales can overflow a product.
glm::vec3 bounded(const glm::dvec3& vector) {
  if (glm::any(glm::isnan(vector))) return glm::vec3{0};
  return glm::clamp(vector, -double{kMaxMagnitude}, double{kMaxMagnitude});
}

// The rotation of `joint` in the space of `above`, which need not be its ancestor. Parents have the
// lower ids, so the two ways up meet if the higher id always takes the next step.
glm::quat turn_between(const format::Skeleton& skeleton, const float* pose, JointId above,
                       JointId joint) {
  if (skeleton.joints[joint].parent == above) return read_joint(pose, joint).rotation;
  glm::quat down{1, 0, 0, 0};
  glm::quat up{1, 0, 0, 0};
  while (joint != above) {
    const bool is_down = above == kNoJoint || (joint != kNoJoint && joint > above);
    JointId& step = is_down ? joint : above;
    glm::quat& turn = is_down ? down : up;
    turn = read_joint(pose, step).rotation * turn;
    step = skeleton.joints[step].parent;
  }
  return glm::conjugate(up) * down;
}

// The part of a turn that is about a unit axis. Where the turn swings the axis right round, there
// is no telling, and so the angle fades to 0 instead of jumping.
float twist_about(const glm::vec3& axis, glm::quat turn) {
  constexpr float kLeastCertain = 0.25F;
  if (turn.w < 0) turn = -turn;
  const float sine = glm::dot(glm::vec3{turn.x, turn.y, turn.z}, axis);
  return 2 * elementary::atan2(sine, turn.w) *
         std::min(elementary::hypot(sine, turn.w) / kLeastCertain, 1.0F);
}

Matrix3x4 model_of(const Pose& pose, JointId joint) {
  if (joint == kNoJoint) return {};
  return compose_chain(data_of(pose.skeleton()), joint,
                       [&](JointId id) { return read_joint(floats_of(pose), id); });
}

// Moves the joint so that a point in its space is at `goal` in model space.
void place(Pose& pose, JointId joint, const glm::vec3& point, const glm::vec3& goal) {
  if (joint >= pose.active_joints()) return;
  const Matrix3x4 parent = model_of(pose, retarget::parent_of(pose.skeleton(), joint));
  Transform local = pose.local(joint);
  local.translation =
      bounded(transform_point(inverse(parent), goal) - local.rotation * (local.scale * point));
  pose.set_local(joint, local);
}

}  // namespace

std::optional<JointId> Retargeter::source_of(JointId target) const noexcept {
  require(target < key_of(after_).joint_count, "the skeleton has no such joint");
  const auto link = std::ranges::lower_bound(links_, target, {}, &Link::target);
  if (link == links_.end() || link->target != target) return std::nullopt;
  return link->source;
}

void Retargeter::apply(const Pose& source, Pose& target) const noexcept {
  require(&source != &target, "a pose cannot be retargeted in place");
  require_skeleton(source, key_of(source_));
  require_skeleton(target, key_of(after_));
  target.reset();
  std::copy_n(floats_of(target_), format::blocks_for(target.active_joints()) * format::kPoseBlock,
              floats_of(target));
  turn_joints(source, target);
  slide_joints(source, target);
  twist_joints(target);
  place_joints(source, target);
  for (const auto& [to, from] : channels_) target.channels()[to] = source.channels()[from];
}

RootMotion Retargeter::apply(const RootMotion& motion) const noexcept {
  return {bounded(target_from_source_ * glm::dvec3{motion.translation}),
          mirrors_ ? -motion.yaw : motion.yaw};
}

void Retargeter::turn_joints(const Pose& source, Pose& target) const noexcept {
  const format::Skeleton& skeleton = data_of(source_.skeleton());
  for (const Link& link : links_) {
    if (link.target >= target.active_joints()) break;
    const glm::quat turn =
        turn_between(skeleton, floats_of(source), link.source_above, link.source);
    float* lane = floats_of(target) + pose_offset(link.target) + format::kRotation * format::kLanes;
    for (const float value : {turn.x, turn.y, turn.z, turn.w}) {
      *lane = value;
      lane += format::kLanes;
    }
  }
  kernels::reframe(operands(before_, after_, target));
}

void Retargeter::slide_joints(const Pose& source, Pose& target) const noexcept {
  for (const Slide& slide : slides_) {
    if (slide.target >= target.active_joints()) break;
    const Transform rest = read_joint(floats_of(source_), slide.source);
    const Transform now = read_joint(floats_of(source), slide.source);
    if (now.translation == rest.translation && now.scale == rest.scale) continue;
    glm::dvec3 growth{0};
    for (int axis = 0; axis < 3; ++axis) {
      if (rest.scale[axis] != 0) growth[axis] = double{now.scale[axis]} / rest.scale[axis] - 1;
    }
    Transform local = read_joint(floats_of(target), slide.target);
    local.translation = bounded(glm::dvec3{local.translation} +
                                slide.translation * glm::dvec3{now.translation - rest.translation});
    local.scale = bounded(glm::dvec3{local.scale} * (1.0 + slide.scale * growth));
    write_joint(floats_of(target), slide.target, local);
  }
}

void Retargeter::twist_joints(Pose& target) const noexcept {
  JointId driver = kNoJoint;
  float radians = 0;
  for (const Twist& twist : twists_) {
    if (twist.driver != driver) {
      driver = twist.driver;
      radians = twist_about(twist.driver_axis,
                            glm::conjugate(read_joint(floats_of(target_), driver).rotation) *
                                read_joint(floats_of(target), driver).rotation);
    }
    if (twist.joint >= target.active_joints()) continue;
    const glm::quat undo = elementary::angle_axis(-twist.parent_share * radians, twist.parent_axis);
    Transform local = read_joint(floats_of(target), twist.joint);
    local.translation = undo * local.translation;
    local.rotation =
        undo * local.rotation * elementary::angle_axis(twist.share * radians, twist.axis);
    write_joint(floats_of(target), twist.joint, local);
  }
}

void Retargeter::place_joints(const Pose& source, Pose& target) const noexcept {
  if (stride_) {
    const auto& [from, to, lift] = *stride_;
    const glm::dvec3 middle = transform_point(model_of(source, from.joint), from.offset);
    place(target, to.joint, to.offset, target_from_source_ * middle + lift);
  }
  for (const auto& [joint, end] : pins_) {
    place(target, joint, glm::vec3{0}, transform_point(model_of(target, end.joint), end.offset));
  }
}

}  // namespace tendon
