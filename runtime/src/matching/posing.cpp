// The matcher's pose: its clip, what is left of the last jump, and the locked feet.

#include "core/access.hpp"
#include "core/mixer.hpp"
#include "ik/limb.hpp"
#include "matching/matching.hpp"
#include "play/gap.hpp"

namespace tendon {
namespace {

/// How long a jump takes to fade. Longer is smoother, and drags the feet further from their clip.
constexpr float kJumpSeconds = 0.4F;
/// Seconds over which velocities are measured.
constexpr float kLookAhead = 1.0F / 60;

}  // namespace

RootMotion Matching::root_velocity() const {
  const RootMotion move = root_motion(playback().advance(kLookAhead));
  return RootMotion{move.translation / kLookAhead, move.yaw / kLookAhead} +
         now_.gap.velocity_left();
}

void Matching::jump_to(const Moment& target, Scratch& scratch) {
  Cut{kJumpSeconds, kLookAhead, kMatchPoses, gap_, now_.gap}.hide(
      scratch, [&](float ahead, Pose& pose) { sample_unlocked(ahead, pose); },
      [&](float /*seconds*/) { return root_velocity(); },
      [&] {
        state_.clip = target.clip;
        state_.elapsed = target.seconds;
        ++state_.jump_count;
      });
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
  if (!now_.gap.fade.is_running()) return;
  std::array<float, kMaxLockedFeet> contacts{};
  for (std::size_t index = 0; index < foot_count(); ++index)
    contacts[index] = pose.channels()[foot(index).contact];
  apply_gap(gap_, now_.gap.fade.elapsed + ahead, now_.gap.fade.duration, pose);
  for (std::size_t index = 0; index < foot_count(); ++index)
    pose.channels()[foot(index).contact] = contacts[index];
}

void Matching::lock_feet(float seconds, const Transform& placement, MatchMotion::Feet& feet,
                         bool bends_legs, Pose& pose) const {
  const Matrix3x4 world_from_model = matrix_of(placement);
  const kernels::PoseBatch batch = alone(pose);
  for (std::size_t index = 0; index < foot_count(); ++index) {
    const FootLock lock = foot(index);
    // `open` cannot check this for a blob of clips alone.
    if (!is_limb(lock.leg, pose.skeleton())) continue;
    kernels::FootStance stance{};
    kernels::hold_foot(batch, lock, seconds, &world_from_model, &feet[index], &stance);
    const kernels::LegGoal goal{stance.shift, {}, {}, false};
    if (bends_legs && goal.shift != glm::vec3{0})
      kernels::bend_leg(batch, lock.leg, 1, true, &goal);
  }
}

void Matching::sample(float ahead, Pose& pose) const {
  sample_unlocked(ahead, pose);
  MatchMotion::Feet feet = now_.feet;
  lock_feet(
      ahead,
      ahead == 0 ? now_.placement : apply(root_velocity() * ahead, now_.placement, data_.key.up),
      feet, true, pose);
}

}  // namespace tendon
