#pragma once

// Carries points up and down a pose's hierarchy, which for a few points is far less work than
// composing matrices. A joint's *frame* is its own space before its scale: it is centred on the
// joint and turns with it. In double precision, so that no product of floats overflows.

#include <algorithm>

#include "base/axes.hpp"
#include "base/elementary.hpp"
#include "blob/pose_layout.hpp"
#include "core/access.hpp"

namespace tendon {

/// Stands for the parent of the roots, whose frame is model space.
inline constexpr JointId kModel = format::kNone;

/// How near a solver must come, in lengths of its limb or in radians.
inline constexpr double kReached = 1e-4;

inline glm::dquat part_of(const glm::dquat& turn, double share) {
  if (share >= 1) return turn;
  return glm::normalize(elementary::slerp(glm::dquat{1, 0, 0, 0}, glm::normalize(turn), share));
}

/// What takes a direction of the rest pose's model space into the joint's own.
inline glm::dmat3 joint_from_rest(const Skeleton& skeleton, JointId joint) {
  const Matrix3x4 matrix = inverse(
      compose_chain(data_of(skeleton), joint, [&](JointId link) { return skeleton.rest(link); }));
  return {matrix.column(0), matrix.column(1), matrix.column(2)};
}

/// A hinge, which is given in the rest pose, in the joint's frame.
inline glm::dvec3 hinge_in_frame(const Skeleton& skeleton, JointId joint, const glm::vec3& hinge) {
  const glm::dmat3 axes = joint_from_rest(skeleton, joint);
  const glm::dvec3 scale = skeleton.rest(joint).scale;
  // An axis of rotation changes its sense in a mirror.
  const double sense = glm::determinant(axes) * scale.x * scale.y * scale.z < 0 ? -1 : 1;
  return sense * unit_or(scale * (axes * glm::dvec3{hinge}), {1, 0, 0}, 0);
}

/// Turns the joint so that the rotation of its model matrix goes `weight` of the way to this one.
void set_model_rotation(Pose& pose, JointId joint, const glm::quat& rotation, float weight);

#ifdef __GNUC__
using TwoDoubles [[gnu::vector_size(16)]] = double;
#else
using TwoDoubles = glm::dvec2;
#endif

/// Two points, stored by axis so that one instruction works on both.
class PointPair {
 public:
  PointPair(const glm::dvec3& first, const glm::dvec3& second)
      : x_{first.x, second.x}, y_{first.y, second.y}, z_{first.z, second.z} {}

  glm::dvec3 operator[](int index) const { return {x_[index], y_[index], z_[index]}; }

  void shift(const glm::dvec3& by) {
    x_ += by.x;
    y_ += by.y;
    z_ += by.z;
  }

  void turn(const glm::dquat& q) {
    const glm::dvec3 twice{q.x + q.x, q.y + q.y, q.z + q.z};
    const TwoDoubles x = z_ * twice.y - y_ * twice.z;
    const TwoDoubles y = x_ * twice.z - z_ * twice.x;
    const TwoDoubles z = y_ * twice.x - x_ * twice.y;
    x_ = (x_ + x * q.w) + (z * q.y - y * q.z);
    y_ = (y_ + y * q.w) + (x * q.z - z * q.x);
    z_ = (z_ + z * q.w) + (y * q.x - x * q.y);
  }

  void scale(const glm::vec3& by) {
    if (by != glm::vec3{1}) [[unlikely]]
      stretch(by);
  }

  /// An axis that is scaled to nothing is left as it is.
  void unscale(const glm::vec3& by) {
    if (by != glm::vec3{1}) [[unlikely]]
      stretch(1.0 / glm::dvec3{by + glm::vec3{glm::equal(by, glm::vec3{0})}});
  }

 private:
  // Scales multiply down a chain, without bound.
  void stretch(const glm::dvec3& by) {
    constexpr double kFarthest = 1e60;
    const auto stretched = [&](int index) {
      return glm::clamp((*this)[index] * by, -kFarthest, kFarthest);
    };
    *this = {stretched(0), stretched(1)};
  }

  TwoDoubles x_, y_, z_;
};

class JointFrames {
 public:
  explicit JointFrames(Pose& pose)
      : joints_{data_of(pose.skeleton()).joints},
        floats_{floats_of(pose)},
        active_joints_{pose.active_joints()} {}

  [[nodiscard]] bool is_active(JointId joint) const { return joint < active_joints_; }

  [[nodiscard]] Transform local(JointId joint) const {
    require(joint < joints_.count, "the skeleton has no such joint");
    return read_joint(floats_, joint);
  }

  /// From the frame of `joint` to that of `top`, which is the same or above it.
  [[nodiscard]] PointPair up(PointPair points, JointId joint, JointId top) const {
    while (joint != top) {
      const Transform link = local(joint);
      points.turn(link.rotation);
      points.shift(link.translation);
      joint = parent_below(joint, top);
      if (joint != kModel) points.scale(local(joint).scale);
    }
    return points;
  }

  /// Where `joint` is in the frame of `top`, which is above it.
  [[nodiscard]] glm::dvec3 position(JointId joint, JointId top) const {
    const glm::dvec3 offset = local(joint).translation;
    const JointId parent = parent_below(joint, top);
    PointPair points{offset, offset};
    if (parent != kModel) points.scale(local(parent).scale);
    return up(points, parent, top)[0];
  }

  /// From model space to the frame of `joint`.
  [[nodiscard]] PointPair down(PointPair points, JointId joint) const {
    descend(kModel, joint, [&](JointId id) {
      const Transform link = local(id);
      points.shift(-glm::dvec3{link.translation});
      points.turn(glm::conjugate(link.rotation));
      if (id != joint) points.unscale(link.scale);
    });
    return points;
  }

  /// A direction of model space, as the joint's frame sees it.
  [[nodiscard]] glm::dvec3 direction_in(JointId joint, const glm::dvec3& direction) const {
    const PointPair ends = down({glm::dvec3{0}, direction}, joint);
    return ends[1] - ends[0];
  }

  /// Whether a scale between the frames of `top` and `joint` changes angles.
  [[nodiscard]] bool is_skewed(JointId joint, JointId top) const {
    constexpr float kRounding = 1e-5F;
    while (joint != top) {
      joint = parent_below(joint, top);
      const glm::vec3 size = glm::abs(local(joint).scale);
      if (std::abs(size.x - size.y) + std::abs(size.x - size.z) > kRounding * size.x) return true;
    }
    return false;
  }

  /// Turns the joint by a rotation in its own frame. Here and below, it need not be unit length.
  void turn(JointId joint, const glm::dquat& rotation) {
    set_rotation(joint, glm::dquat{local(joint).rotation} * rotation);
  }

  /// Turns the joint about its position by a rotation in the frame of `top`, which is above it.
  void turn(JointId joint, glm::dquat rotation, JointId top) {
    rotation = seen_after(rotation, local(top).scale);
    descend(top, parent_below(joint, top), [&](JointId id) {
      const Transform link = local(id);
      const glm::dvec3 axis{rotation.x, rotation.y, rotation.z};
      rotation = seen_after({rotation.w, axis * glm::dquat{link.rotation}}, link.scale);
    });
    set_rotation(joint, rotation * glm::dquat{local(joint).rotation});
  }

  /// Leaves the joint alone if it is inactive, or if lengths too small for a double made a NaN.
  void set_rotation(JointId joint, const glm::dquat& rotation) {
    // This way the root and the division do not wait for each other.
    const double squared = glm::dot(rotation, rotation);
    if (is_active(joint) && squared > 1e-200 && squared < 1e200)
      write_rotation(floats_, joint, rotation * (1 / squared) * std::sqrt(squared));
  }

 private:
  [[nodiscard]] JointId parent_below(JointId joint, JointId top) const {
    const JointId parent = element_at(joints_, joint).parent;
    require(parent != kModel || top == kModel,
            "a joint of the chain is not below the one before it");
    return parent;
  }

  /// Visits the joints below `top`, down to `bottom`. Joints know only their parents, so the way is
  /// found from below, and a very long one in several passes.
  template <class Visit>
  void descend(JointId top, JointId bottom, Visit&& visit) const {
    constexpr std::size_t kRemembered = 256;
    std::array<std::uint16_t, kRemembered> path;
    while (top != bottom) {
      std::size_t length = 0;
      for (JointId id = bottom; id != top; id = parent_below(id, top))
        path[length++ % kRemembered] = id;
      for (std::size_t left = std::min(length, kRemembered); left > 0; --left)
        visit(top = path[--length % kRemembered]);
    }
  }

  /// The same rotation from beyond a scale, which matters only if it mirrors.
  static glm::dquat seen_after(const glm::dquat& rotation, const glm::vec3& scale) {
    if (scale.x >= 0 && scale.y >= 0 && scale.z >= 0) [[likely]]
      return rotation;
    const glm::dvec3 sign =
        glm::mix(glm::dvec3{1}, glm::dvec3{-1}, glm::lessThan(scale, glm::vec3{0}));
    return {rotation.w,
            glm::dvec3{rotation.x, rotation.y, rotation.z} * sign * (sign.x * sign.y * sign.z)};
  }

  const format::Array<format::Joint>& joints_;
  float* floats_;
  std::size_t active_joints_;
};

}  // namespace tendon
