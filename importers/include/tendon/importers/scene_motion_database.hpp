#pragma once

/// @file
/// A motion database before it is compiled. Clips and joints are referred to by name.
/// docs/motion-matching.md says what each part does.

#include <limits>

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

struct SceneMotionDatabase {
  /// Part of a clip, which needs root motion to go anywhere. Where ranges overlap, a frame has the
  /// tags of them all.
  struct Range {
    std::string clip{};
    double from = 0;  ///< Seconds.
    double to = std::numeric_limits<double>::infinity();
    std::vector<std::string> tags{};
  };

  /// A joint whose position and velocity should carry on over a jump. A weight may be 0.
  struct Joint {
    std::string name{};
    double position_weight = 0.75;
    double velocity_weight = 1;
  };

  /// A leg whose sole is locked while the channel is above a half.
  struct Foot {
    std::string hip{};
    std::string knee{};
    std::string ankle{};
    std::string sole{};
    std::string contact{};
  };

  std::vector<Range> ranges{};
  std::vector<Joint> joints{};
  std::vector<Foot> feet{};
  std::vector<double> path_seconds{1.0 / 3, 2.0 / 3, 1};
  double path_weight = 1;
  double facing_weight = 1.5;
  glm::dvec3 forward{0, 0, 1};  ///< The way that the figure faces, along the ground.
};

}  // namespace tendon::importers
