#pragma once

#include "body/figure.hpp"
#include "tendon/importers/scene_motion_database.hpp"

namespace tendon::importers::matching {

/// The joints of a figure that motion matching goes by, as indices in its scene.
struct Body {
  struct Arm {
    std::size_t shoulder;
    std::size_t elbow;
    std::size_t hand;
  };

  std::size_t root = 0;  ///< What the path follows.
  /// Joints that lie across the body, each pair from right to left. They tell which way it faces.
  /// With none, the root's own turning does.
  std::vector<std::array<std::size_t, 2>> crossbars{};
  std::vector<Arm> arms{};
  std::vector<std::size_t> soles{};
  double size = 1;  ///< The length of a leg or, without one, half the figure's size.
};

/// That of a biped or a quadruped. It gives the database its default joints and feet.
Body body_with_legs(const retargeting::Figure& figure, SceneMotionDatabase& database);

/// For any other figure.
Body body_around(std::size_t root, const Scene& scene, SceneMotionDatabase& database);

}  // namespace tendon::importers::matching
