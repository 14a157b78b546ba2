#pragma once

#include "maya/scene/graph/schema.hpp"

namespace tendon::importers::ma {

enum class RotationInterpolation {
  kNone = 1,
  kEuler,
  kQuaternionTangentDependent,
  kQuaternionSlerp,
  kQuaternionSquad,
};

/// An `animCurve` node, in its file's frames and units.
struct AnimCurve {
  SceneCurve curve{};
  double frames_per_second = 0;  ///< 0 for a driven key, whose input is a plain number.
  double value_unit = 1;
  std::string approximation{};  ///< If not empty, how the curve differs from Maya's.
};

bool is_anim_curve(const Node& node);
RotationInterpolation rotation_interpolation(const Node& curve);
/// Whether each key of the curve has a linear tangent on its way out.
std::vector<bool> linear_departures(const Node& curve);

/// Nothing for a curve without keys.
std::optional<AnimCurve> read_anim_curve(const Node& node);

}  // namespace tendon::importers::ma
