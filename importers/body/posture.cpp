#include "body/posture.hpp"

#include <algorithm>

#include "base/axes.hpp"

namespace tendon::importers::retargeting {

Posture::Posture(const ModelPose& pose, const Humanoid& roles)
    : pose_{pose},
      roles_{roles},
      trunk_{pose.at(top_of_trunk(roles)) - middle_of(pose, roles, kThigh)},
      left_{unit_or(across(kThigh), kLeftward)} {}

bool Posture::stands() const {
  constexpr double kLegDegrees = 35;       // CMU's zero pose spreads each leg by 20.
  constexpr double kToeDegrees = 70;       // A foot on a high heel slopes by about 60.
  constexpr double kShoulderDegrees = 20;  // Shoulders swing about 10 against the hips in a walk.
  for (const Side side : {kLeft, kRight}) {
    if (degrees_between(bone(side, kThigh), -trunk_) > kLegDegrees ||
        degrees_between(bone(side, kShin), -trunk_) > kLegDegrees ||
        (roles_.has_both(kToe) &&
         degrees_between(bone(side, kFoot), glm::cross(left_, trunk_)) > kToeDegrees)) {
      return false;
    }
  }
  return !roles_.has_both(kUpperArm) ||
         degrees_between(across(kUpperArm), left_) <= kShoulderDegrees;
}

bool Posture::is_symmetrical() const {
  constexpr double kDegrees = 8;  // Skeletons that are fitted to a real person differ by a few.
  return std::ranges::all_of(std::array{kThigh, kShin, kUpperArm, kForearm}, [&](Bone from) {
    return !roles_.has_both(from) || !roles_.has_both(from + 1) ||
           degrees_between(glm::reflect(bone(kLeft, from), left_), bone(kRight, from)) <= kDegrees;
  });
}

bool Posture::is_erect() const {
  // A head that is 10 cm before the hips, on a trunk of 65 cm, makes 9 degrees.
  constexpr double kDegrees = 12;
  const glm::dvec3 legs = middle_of(pose_, roles_, kThigh) - middle_of(pose_, roles_, kFoot);
  const glm::dvec3 axis = nearest_axis(legs);
  return degrees_between(legs, axis) <= kDegrees && degrees_between(trunk_, axis) <= kDegrees;
}

glm::dvec3 Posture::across(Bone bone) const {
  return pose_.at(roles_.at(kLeft, bone)) - pose_.at(roles_.at(kRight, bone));
}

glm::dvec3 Posture::bone(Side side, std::size_t from) const {
  return pose_.at(roles_.at(side, from + 1)) - pose_.at(roles_.at(side, from));
}

}  // namespace tendon::importers::retargeting
