#pragma once

// The geometry that stands in for HumanIK's solver, which is not public. A *role* is HumanIK's name
// for a part of the body, such as "LeftForeArm". The *stance* is the pose in which the character
// was defined: upright with its arms out, facing +z. Everything here is in the world.

#include <optional>
#include <string>

#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma::humanik {

/// Every role that a joint can have.
const std::vector<std::string>& roles();

/// The roles that one character has, each after its parent.
struct Figure {
  struct Part {
    std::size_t role = 0;
    int parent = -1;
    glm::dmat4 stance{1};
  };

  std::vector<Part> parts{};

  [[nodiscard]] int find(std::string_view role) const;  ///< -1 if the figure lacks it.
};

struct Placement {
  glm::dvec3 position{0};
  glm::dquat turn{1, 0, 0, 0};  ///< Since the stance.
  double scale = 1;             ///< Likewise.
};

using Pose = std::vector<Placement>;  ///< One for each part.

/// For the matrix of a control, whose axes in the stance are the world's.
Placement placement_of(const glm::dmat4& control);
/// For the matrix of the part's own joint.
Placement placement_of(const Figure::Part& part, const glm::dmat4& joint);
glm::dmat4 joint_matrix(const Figure::Part& part, const Placement& placement);

/// Where a part is if it only goes along with its parent, which `pose` must have placed.
Placement carried(const Figure& figure, const Pose& pose, std::size_t part);

/// An IK effector. Each reach goes from 0, which leaves the pose alone, to 1.
struct Effector {
  Placement goal{};
  double position_reach = 0;
  double turn_reach = 0;
};

/// The effectors that are followed, by HumanIK's names less "Effector".
inline constexpr std::array<std::string_view, 14> kEffectorNames{
    "Hips",       "Head",      "LeftAnkle",    "RightAnkle",   "LeftWrist",
    "RightWrist", "LeftKnee",  "RightKnee",    "LeftElbow",    "RightElbow",
    "LeftFoot",   "RightFoot", "LeftShoulder", "RightShoulder"};
using Effectors = std::array<Effector, kEffectorNames.size()>;

/// Moves the hips to their effector, points the collar bones at theirs, and bends each limb to its
/// own. No limb pulls the body.
void reach(const Figure& figure, const Effectors& effectors, Pose& pose);

/// The pose of `source` on `figure`: each part turns alike, and the hips and the ankles travel in
/// proportion to the legs.
Pose retarget(const Figure& source, const Pose& source_pose, const Figure& figure);

}  // namespace tendon::importers::ma::humanik
