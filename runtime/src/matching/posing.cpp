// The matcher's pose: its clip, what is left of the last jump, and the locked feet.

#include "access.hpp"
#include "gap.hpp"
#include "ik/limb.hpp"
#include "matching/matching.hpp"
#include "mixer.hpp"

namespace tendon {
namespace {

/// How long a jump takes to fade. Longer is smoother, and drags the feet further from their clip.
constexpr float kJumpSeconds = 0.4F;
/// Over which velocities are measured.
constexpr float kGlimpse = 1.0F / 60;

}  // namespace

RootMotion Matching::root_velocity() const {
  const RootMotion move = root_motion(playback().advance(kGlimpse));
  const auto owed = static_cast<float>(gap_left(now_.gap_fade.done()));
  return {move.translation / kGlimpse + now_.gap_velocity.translation * owed,
          move.yaw / kGlimpse + now_.gap_velocity.yaw * owed};
}

void Matching::jump_to(const Moment& target, Scratch& scratch) {
  const auto measure = [&](std::size_t first_pose) {
    Pose& pose = borrow(scratch, first_pose, kMaxJoints);
    Pose& later = borrow(scratch, first_pose + 1, kMaxJoints);
    sample_unlocked(0, pose);
    sample_unlocked(kGlimpse, later);
    return MovingPose{pose, later};
  };
  const MovingPose before = measure(kMatchPoses);
  const RootMotion old_velocity = root_velocity();
  state_.clip = target.clip;
  state_.elapsed = target.seconds;
  ++state_.jump_count;
  now_.gap_fade = {};
  measure_gap(before, measure(kMatchPoses + 2), -kGlimpse, gap_);
  const RootMotion new_velocity = root_velocity();
  now_.gap_velocity = {old_velocity.translation - new_velocity.translation,
                       old_velocity.yaw - new_velocity.yaw};
  now_.gap_fade = {0, kJumpSeconds};
}

std::size_t Matching::foot_count() const {
  return overrides_.clips.empty() ? data_.feet.count : overrides_.feet.size();
}

FootLock Matching::foot(std::size_t index) const {
  if (!overrides_.clips.empty()) return overrides_.feet[index];
  const auto& [hip, knee, ankle, sole, contact] = data_.feet[index];
  return {{hip, knee, ankle}, sole, contact};
}

// A foot is planted when the new clip says so. Fading that would hold it on as it swings.
void Matching::sample_unlocked(float ahead, Pose& pose) const {
  Playback playing = playback();
  playing.elapsed += ahead;
  tendon::sample(playing, pose);
  if (!now_.gap_fade.is_running()) return;
  std::array<float, kMaxLockedFeet> contacts{};
  for (std::size_t index = 0; index < foot_count(); ++index)
    contacts[index] = pose.channels()[foot(index).contact];
  apply_gap(gap_, now_.gap_fade.elapsed + ahead, now_.gap_fade.duration, pose);
  for (std::size_t index = 0; index < foot_count(); ++index)
    pose.channels()[foot(index).contact] = contacts[index];
}

MatchMotion::Feet Matching::lock_feet(float seconds, const Transform& placement, Pose& pose) const {
  MatchMotion::Feet feet = now_.feet;
  for (std::size_t index = 0; index < foot_count(); ++index) {
    FootLock lock = foot(index);
    // `open` cannot check this for a blob of clips alone.
    if (!is_limb(lock.leg, pose.skeleton())) continue;
    lock.is_planted = feet[index].is_planted != 0;
    lock.place = feet[index].place;
    lock.offset = feet[index].offset;
    solve(lock, seconds, to_matrix(placement), pose);
    feet[index] = {lock.place, lock.offset, lock.is_planted ? 1.0F : 0.0F};
  }
  return feet;
}

void Matching::sample(float ahead, Pose& pose) const {
  sample_unlocked(ahead, pose);
  Transform placement = now_.placement;
  if (ahead != 0) {
    const RootMotion velocity = root_velocity();
    placement =
        apply({velocity.translation * ahead, velocity.yaw * ahead}, placement, data_.key.up);
  }
  lock_feet(ahead, placement, pose);
}

}  // namespace tendon
