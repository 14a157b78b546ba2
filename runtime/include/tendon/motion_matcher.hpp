#pragma once

/// @file
/// Motion matching: the game says where a character should go, and it plays whichever moments of
/// its capture go there.

#include "tendon/crowd.hpp"
#include "tendon/motion_database.hpp"

namespace tendon {

/// What the game wants of a character. Vectors are in the world: the space of its placement.
struct Steering {
  glm::vec3 velocity{0};  ///< As the stick gives it. It need not change smoothly.
  /// For strafing. Without it, the character faces the way that it goes.
  std::optional<glm::vec3> facing{};
  /// Where the game itself has the character at the end of the coming step, such as its capsule.
  /// The character is drawn to there. Without it, it goes wherever its clips carry it.
  std::optional<glm::vec3> position{};
  float most_distance = 0.5F;      ///< From `position`, in lengths of a leg.
  float response_seconds = 0.35F;  ///< To get half way to a new velocity or facing.
  MatchFilter filter{};
};

/// What a matcher is doing.
struct MatchStatus {
  /// The search that it would make now: the clip and the time that it plays, and the wanted path.
  MatchQuery query{};
  /// The steering's velocity after smoothing, in the world. Move the game's own position by this.
  /// In an `AnimatorState`, it follows the root motion of other states and of slots as they fade
  /// in.
  glm::vec3 velocity{0};
  std::uint32_t jump_count = 0;  ///< How often it has changed to another moment.
};

/// One character's motion matching. It searches ten times a second, hides each jump by
/// inertialization, and locks planted feet. Copy it to roll back. Only construction allocates;
/// assigning one of the same database does not. For layers and slots, use an `Animator` that has a
/// matching state instead.
class MotionMatcher {
 public:
  /// Starts at the frame that stands most still.
  explicit MotionMatcher(const MotionDatabase& database,
                         std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  /// A copy in this memory.
  MotionMatcher(const MotionMatcher& other, std::pmr::memory_resource* memory);

  /// Call it before each `advance`. `placement` is where the character stands. Steering that holds
  /// a NaN is ignored.
  void steer(const Steering& steering, const Transform& placement) noexcept;
  /// Moves time on, by at most two seconds. `apply` the result to the placement. A step that is
  /// negative is ignored.
  RootMotion advance(float seconds, Scratch& scratch, EventHandler on_event = {}) noexcept;
  [[nodiscard]] MatchStatus status() const noexcept;

 private:
  friend class Matching;
  MotionDatabase database_;
  std::pmr::vector<detail::Row> rows_;
};

/// Writes the pose that the matcher shows.
void sample(const MotionMatcher& matcher, Pose& pose) noexcept;

}  // namespace tendon
