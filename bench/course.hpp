#pragma once

// A fixed two minutes of starts, stops, circles and reversals, steered as a game would.

#include <vector>

#include "tendon/tendon.hpp"

namespace tendon::bench {

/// A character that follows the game's own position round the course, at 60 Hz.
class Course {
 public:
  explicit Course(const MotionDatabase& database);

  /// Steers, advances and samples one frame. False once the course is over.
  bool step();

  MotionMatcher matcher;
  Transform placement;
  glm::vec3 wanted_position{0};
  Pose pose;

 private:
  MotionDatabase database_;
  Scratch scratch_;
  std::size_t frame_ = 0;
  float heading_ = 0;
};

/// The searches that a matcher makes on the course, ten a second.
std::vector<MatchQuery> queries_on_course(const MotionDatabase& database);

/// How long the asset's unit is. A figure that does not say is taken to have a person's legs.
float metres_per_unit(const MotionDatabase& database);

}  // namespace tendon::bench
