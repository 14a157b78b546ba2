#pragma once

// The geometry of Maya's IK solvers, all in one space.

#include "maya/scene/graph/nurbs.hpp"
#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {

/// A chain of joints at their preferred angles.
struct Limb {
  struct Joint {
    glm::dmat3 hinge{1};  ///< The axes that the joint's angles turn about.
    glm::dmat3 axes{1};
    glm::dvec3 angles{0};
    RotateOrder order = RotateOrder::kXyz;
    glm::dvec3 freedom{1};  ///< 0 for an axis that the solver may not use.
  };

  std::vector<Joint> joints{};
  std::vector<glm::dvec3> points{};  ///< The joints, and then the effector.
  glm::dmat3 effector_axes{1};

  [[nodiscard]] glm::dvec3 bone(std::size_t joint) const {
    return points[joint + 1] - points[joint];
  }
};

/// For each joint, how far its bone has turned, with all that the joints above it add.
using Turns = std::vector<glm::dquat>;

/// The rotation that a joint's angles have to give.
glm::dquat local_rotation(const Limb& limb, const Turns& turns, std::size_t joint);

/// The limb's plane holds `pole`, and is then turned by `twist`.
Turns solve_rotate_plane(const Limb& limb, const glm::dvec3& goal, const glm::dvec3& pole,
                         double twist);

/// The effector's axes come as near to `axes` as a roll about the line to the goal brings them.
Turns solve_single_chain(const Limb& limb, const glm::dvec3& goal, const glm::dmat3& axes);

/// Lays the limb along the curve without twisting it. It starts at `start`, which is at or near the
/// curve's point for `parameter`.
Turns solve_spline(const Limb& limb, const Nurbs& curve, const glm::dvec3& start, double parameter);

}  // namespace tendon::importers::ma
