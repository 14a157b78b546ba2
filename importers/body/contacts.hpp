#pragma once

// When a figure's feet are on the ground, going by their motion.

#include "body/figure.hpp"

namespace tendon::importers::retargeting {

/// In legs, 13 cm for an adult. A clip's floor may be off from its figure's ground by this much: a
/// capture's by its calibration, and a hand-made one's by bent toes. Feet that stay higher are in
/// the air.
inline constexpr double kGroundError = 0.15;

/// Where one leg is at one moment.
struct FootPlace {
  glm::dvec3 hip{0};
  glm::dvec3 ankle{0};
  glm::dvec3 toe{0};
};

/// In model space. `AnyPose` is a `Pose` or a `ModelPose`.
template <class AnyPose>
FootPlace place_foot(const AnyPose& pose, const Leg& leg) {
  return {position_of(pose, {leg.bones[0]}), position_of(pose, leg.points.ankle),
          position_of(pose, leg.points.toe)};
}

/// The height of the heel or of the ball of the foot, whichever is lower.
double sole_height(const FootPlace& foot, const AnkleAndToe<double>& flat, const glm::dvec3& up);

/// Whether the foot is well below its hip, as it is not when the figure swims or lies down.
bool can_bear_weight(const FootPlace& foot, const glm::dvec3& up, double leg_length);

/// One foot through a clip, at even steps of time.
struct FootTrack {
  AnkleAndToe<double> flat{};  ///< As in `Leg`.
  std::vector<FootPlace> places{};
};

/// What tracks are measured against.
struct TrackScale {
  glm::dvec3 up{0};
  double leg_length = 0;
  double step_seconds = 0;
  double ground = 0;
  /// What `ground` rests on. By convention, it gives way to wherever the feet come down.
  Evidence ground_evidence = Evidence::kConvention;
};

struct Contact {
  double height = 0;     ///< Of the sole, above the clip's floor.
  bool touches = false;  ///< It is planted, or brushes the floor.
  /// It bears weight, on the floor or on a step. In a clip that walks on the spot, it then slides
  /// back as on a treadmill.
  bool is_planted = false;
  bool is_on_toe = false;    ///< The toe moves less than the ankle.
  bool may_be_noisy = true;  ///< If not, `height` is as an animator meant it.
};

/// For each foot, a contact for each step. All tracks must have the same steps, and at least one.
std::vector<std::vector<Contact>> find_contacts(std::span<const FootTrack> feet,
                                                const TrackScale& scale);

}  // namespace tendon::importers::retargeting
