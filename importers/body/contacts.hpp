#pragma once

// When a figure's feet are on the ground, going by their motion alone.

#include "body/rig.hpp"

namespace tendon::importers::retargeting {

/// Where the joints of one leg are at one step.
struct FootPlace {
  glm::dvec3 hip{0};
  glm::dvec3 ankle{0};
  glm::dvec3 toe{0};
};

/// The heights of a foot that is flat on the ground.
struct FootHeights {
  double ankle = 0;
  double toe = 0;
};

/// The feet of a figure that has legs.
class Feet {
 public:
  Feet(const Pose& reference, const Humanoid& humanoid);

  [[nodiscard]] const FootHeights& flat() const { return flat_; }
  /// In model space. A foot without a toe gets a point on its sole for one.
  [[nodiscard]] FootPlace place(const Pose& pose, Side side) const;

 private:
  Humanoid humanoid_;
  FootHeights flat_;
  std::array<glm::vec3, 2> toes_{};  // In the space of each foot.
};

/// How far the heel or the ball of the foot, whichever is lower, is above the ground.
double sole_height(const FootPlace& foot, const FootHeights& flat, const glm::dvec3& up);

struct Contact {
  double height = 0;        ///< Of the sole.
  bool touches = false;     ///< It is planted, or slides along the ground as on a treadmill.
  bool is_planted = false;  ///< It stays where it is, on the ground or on a step.
  bool is_on_toe = false;   ///< The toe moves less than the ankle.
};

struct Walker {
  glm::dvec3 up{0};
  double leg_length = 0;
  double step_seconds = 0;
  FootHeights flat{};
  /// Whether the motion was made for a ground at height 0. If not, the ground is wherever the feet
  /// are planted lowest.
  bool knows_ground = false;
};

/// For the left foot and the right, a contact for each step.
std::array<std::vector<Contact>, 2> find_contacts(const std::array<std::vector<FootPlace>, 2>& feet,
                                                  const Walker& walker);

}  // namespace tendon::importers::retargeting
