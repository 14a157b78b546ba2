#include "clip_player.hpp"

#include <algorithm>

namespace tendon::godot {
namespace {

// A game that plays a new clip in every frame would otherwise pile them up for a whole fade.
constexpr std::size_t kMostMixes = 8;

void report_events(Mix& mix, double from_phase, EventHandler on_event) {
  const auto heaviest = std::ranges::max_element(mix.clips, {}, &WeightedClip::weight);
  for_each_event(step_between(mix.clips, heaviest - mix.clips.begin(), from_phase, mix.phase),
                 on_event);
  const bool has_ended =
      mix.speed < 0 ? mix.phase <= 0 : mix.phase >= 1 || heaviest->clip.duration() == 0;
  if (heaviest->wrap != Wrap::kClamp) return;
  mix.phase = std::clamp(mix.phase, 0.0, 1.0);
  if (has_ended && !mix.is_finished)
    on_event({.name = heaviest->clip.name(), .kind = EventKind::kSlotFinished});
  mix.is_finished = has_ended;
}

}  // namespace

void ClipPlayer::restore(std::vector<Mix> mixes, float fade_seconds) {
  mixes_ = std::move(mixes);
  if (mixes_.empty()) mixes_.emplace_back();
  for (Mix& mix : mixes_) set_phase(mix.clips, mix.phase);
  fade_seconds_ = fade_seconds;
  fade(0);
}

float ClipPlayer::animator_share() const noexcept {
  if (!is_active_) return 1;
  float share = 0;
  for (const Mix& mix : mixes_) share += mix.clips.empty() ? mix.share : 0;
  return share;
}

bool ClipPlayer::continues(const Mix& next) const {
  const Mix& current = mixes_.back();
  if (current.is_finished || current.is_blend != next.is_blend) return false;
  if (current.clips.empty() && next.clips.empty()) return true;
  // A phase that has counted the laps of a loop would be far past the end of a clip that has none.
  const auto is_same = [](const WeightedClip& a, const WeightedClip& b) {
    return a.clip.name() == b.clip.name() && a.wrap == b.wrap;
  };
  return std::ranges::find_first_of(current.clips, next.clips, is_same) != current.clips.end();
}

void ClipPlayer::start(Mix mix, float fade_seconds) {
  if (continues(mix)) {
    mixes_.back().clips = std::move(mix.clips);
    mixes_.back().speed = mix.speed;
  } else {
    if (mixes_.size() >= kMostMixes)
      mixes_.erase(std::ranges::min_element(mixes_, {}, &Mix::share));
    mix.share = 0;
    mix.phase = mix.speed < 0 ? 1 : 0;
    mixes_.push_back(std::move(mix));
    fade_seconds_ = fade_seconds;
  }
  set_phase(mixes_.back().clips, mixes_.back().phase);
  fade(0);
}

// The current mix gains at a steady rate, and the others share the rest as they did before.
void ClipPlayer::fade(float seconds) {
  Mix& current = mixes_.back();
  const std::span earlier{mixes_.data(), mixes_.size() - 1};
  float earlier_share = 0;
  for (const Mix& mix : earlier) earlier_share += mix.share;
  current.share = fade_seconds_ > 0 && earlier_share > 0
                      ? std::min(current.share + seconds / fade_seconds_, 1.0F)
                      : 1;
  if (current.share == 1) {
    mixes_.erase(mixes_.begin(), mixes_.end() - 1);
  } else {
    for (Mix& mix : earlier) mix.share *= (1 - current.share) / earlier_share;
  }
  is_active_ = mixes_.size() > 1 || !mixes_.back().clips.empty();
}

RootMotion ClipPlayer::advance(float seconds, const RootMotion& animator_motion,
                               EventHandler on_event) {
  fade(seconds);
  RootMotion total;
  for (Mix& mix : mixes_) {
    RootMotion motion = animator_motion;
    if (!mix.clips.empty()) {
      const double from = mix.phase;
      mix.phase = advance_phase(mix.clips, from, seconds * mix.speed);
      motion = root_motion(mix.clips, from, mix.phase);
      if (&mix == &mixes_.back()) report_events(mix, from, on_event);
      set_phase(mix.clips, mix.phase);
    }
    total.translation += motion.translation * mix.share;
    total.yaw += motion.yaw * mix.share;
  }
  return total;
}

void ClipPlayer::sample(Pose& pose, Workspace& workspace) const {
  workspace.clips.clear();
  for (const Mix& mix : mixes_) {
    for (WeightedClip clip : mix.clips) {
      clip.weight *= mix.share;
      workspace.clips.push_back(clip);
    }
  }
  const float share = animator_share();
  tendon::sample(workspace.clips, share > 0 ? workspace.pose : pose, workspace.mixing);
  if (share > 0) blend(workspace.pose, pose, share, pose);
}

}  // namespace tendon::godot
