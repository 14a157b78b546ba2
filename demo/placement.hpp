#pragma once

#include <glm/mat4x4.hpp>
#include <tendon/pose.hpp>

#include <numbers>

#include "model.hpp"

namespace demo {

/// A whole turn, in radians.
inline constexpr float kTurn = 2 * std::numbers::pi_v<float>;

/// Stands a model of any units and axes on the ground, Y up, facing +Z and as large as a person.
struct Placement {
  static constexpr float kSize = 1.8F;

  Placement(const Model& model, tendon::UpAxis up);

  /// The box around what there is to see of a pose, backdrops aside.
  [[nodiscard]] tendon::Bounds extent(const tendon::Asset& asset, const tendon::Pose& pose,
                                      const glm::mat4& matrix) const;
  /// Gives bones their stand-in lengths.
  void lengthen(tendon::Pose& pose) const;

  /// Set if the meshes are missing, or cover little of the skeleton.
  bool needs_bones = false;
  /// For each mesh, whether it is a floor or a sky, which counts for neither size nor place.
  std::vector<bool> is_backdrop;
  /// A file of curves alone has rotations but no bones, so its joints would all lie at one point.
  /// These offsets spread them out. Empty for any other model.
  std::vector<std::pair<tendon::JointId, glm::vec3>> stand_in_bones;
  glm::mat4 world_from_model{1};
};

/// The exact box around a pose's meshes.
tendon::Bounds measure(const tendon::Asset& asset, const tendon::Pose& pose,
                       const glm::mat4& world_from_model);

glm::mat4 y_up_from(tendon::UpAxis up);

/// glm's matrices are by columns, and Tendon's by rows.
tendon::Matrix3x4 to_rows(const glm::mat4& matrix);

}  // namespace demo
