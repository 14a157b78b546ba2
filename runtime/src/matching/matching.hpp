#pragma once

// Motion matching over one character's bytes, which a `MotionMatcher` or an `AnimatorState` owns:
// a `MatchState` and then, aligned to a row, the gap of its last jump.

#include "ik/solvers.hpp"
#include "matching/easing.hpp"
#include "matching/query.hpp"
#include "play/gap.hpp"
#include "tendon/foot_lock.hpp"
#include "tendon/motion_matcher.hpp"

namespace tendon {

/// Everything in a `MatchState` that is a float. Vectors are in the world, unless they say not.
struct MatchMotion {
  using Feet = std::array<kernels::FootHold, kMaxLockedFeet>;

  // As last steered. The placement then follows the root motion.
  Transform placement;
  glm::vec3 wanted_velocity;
  glm::vec3 wanted_facing;  // Zero to keep the facing that there is.
  glm::vec3 game_position;
  float most_distance;  // Negative if the game gave no position.
  float response_seconds;
  float bias;

  Easing<glm::vec3> velocity;
  Easing<float> lead;           // The yaw from how the character faces to how it should by now.
  glm::vec3 searched_velocity;  // What was wanted at the last search.
  float since_search;
  RootGap gap;
  Feet feet;
};

struct MatchState {
  double elapsed;
  std::uint32_t clip;
  std::uint32_t jump_count;
  MotionTags required;
  MotionTags excluded;
  MatchMotion motion;
};

static_assert(sizeof(MatchMotion) == 272 && sizeof(MatchState) == 296);

/// What a `ClipOverrides` puts in place of the database's own.
struct MatchOverrides {
  std::span<const Clip> clips;
  std::span<const FootLock> feet;
  float size = 1;  // Of the skeleton and its clips, beside the database's.
};

class Matching {
 public:
  static std::size_t size_in_rows(const format::SkeletonKey& key);

  /// Views, like a span. They write only when a member that is not `const` is called.
  Matching(const MotionDatabase& database, std::byte* bytes, const MatchOverrides& overrides = {});
  explicit Matching(const MotionMatcher& matcher);

  void reset();
  /// Takes over from other animation, which was moving at this velocity in model space.
  void restart(const glm::vec3& velocity);
  [[nodiscard]] bool is_valid(const MatchState& state) const;

  void steer(const Steering& steering, const Transform& placement);
  /// The character is now here, and has no path or planted foot that leads back.
  void teleport(const Transform& placement);
  RootMotion advance(float seconds, Scratch& scratch, EventHandler on_event);
  /// Ends a step from `start` in which other animation may have had a share of the `motion`, or all
  /// of it. Returns the motion, held as near to the game's position as the steering asks.
  RootMotion keep_near_game(const Transform& start, RootMotion motion, bool is_playing);
  /// The pose as it will be in `ahead` seconds, if there is no jump.
  void sample(float ahead, Pose& pose) const;

  [[nodiscard]] MatchStatus status() const;
  [[nodiscard]] const Transform& placement() const { return now_.placement; }
  /// The steering's velocity after smoothing, in model space.
  [[nodiscard]] glm::vec3 steered_velocity() const { return along_ground(now_.velocity.value); }
  [[nodiscard]] Playback playback() const;
  /// In units and radians a second.
  [[nodiscard]] RootMotion root_velocity() const;

 private:
  [[nodiscard]] Clip clip(std::uint32_t index) const;
  [[nodiscard]] Moment moment() const;
  [[nodiscard]] glm::vec3 along_ground(const glm::vec3& in_world) const;
  [[nodiscard]] float wanted_lead() const;
  [[nodiscard]] MatchQuery query() const;
  /// The same, in the database's units.
  [[nodiscard]] MatchQuery scaled_query() const;
  [[nodiscard]] float leg_length() const { return data_.leg_length * overrides_.size; }
  [[nodiscard]] float top_speed() const { return data_.top_speed * overrides_.size; }

  RootMotion step(float seconds, float seconds_left, Scratch& scratch, EventHandler on_event);
  [[nodiscard]] RootMotion corrected(RootMotion motion, float seconds, float seconds_left) const;
  [[nodiscard]] glm::vec3 gap_after(const RootMotion& motion, const glm::vec3& goal) const;
  [[nodiscard]] bool is_search_due() const;
  void search(Scratch& scratch);
  void jump_to(const Moment& target, Scratch& scratch);

  void sample_unlocked(float ahead, Pose& pose) const;
  /// Moves the locks on. The pose changes only if the legs should bend.
  void lock_feet(float seconds, const Transform& placement, MatchMotion::Feet& feet,
                 bool bends_legs, Pose& pose) const;
  [[nodiscard]] std::size_t foot_count() const;
  [[nodiscard]] FootLock foot(std::size_t index) const;

  const Asset& asset_;
  const format::MotionDatabase& data_;
  MatchOverrides overrides_;
  MatchState& state_;
  MatchMotion& now_;
  float* gap_;
};

}  // namespace tendon
