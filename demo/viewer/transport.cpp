#include "viewer/transport.hpp"

#include <algorithm>
#include <cmath>
#include <tendon/playback.hpp>

namespace demo {

tendon::Wrap Transport::wrap(const tendon::Clip& clip) const {
  if (!looping) return tendon::Wrap::kClamp;
  return clip.wrap() == tendon::Wrap::kLoopOpen ? tendon::Wrap::kLoopOpen : tendon::Wrap::kLoop;
}

void Transport::play(const tendon::Clip& clip) {
  if (!clip || mix_.empty() || !playing || fade_seconds == 0) return cut(clip, 0);
  clip_ = clip;
  mix_.push_back({.clip = clip, .weight = 0});
}

void Transport::cut(const tendon::Clip& clip, float to) {
  if (clip && clip == clip_) {
    travelled = tendon::apply(tendon::root_motion({clip, seconds(), to}), travelled, up_);
  }
  clip_ = clip;
  mix_.clear();
  if (clip) mix_.push_back({.clip = clip, .seconds = std::clamp(to, 0.0F, clip.duration())});
}

void Transport::advance(float seconds) {
  if (!playing || mix_.empty() || seconds == 0) return;
  // The earlier clips share what the current one leaves, so a fade can interrupt a fade.
  const float before = mix_.back().weight;
  const float after = seconds < fade_seconds ? std::min(before + seconds / fade_seconds, 1.0F) : 1;
  if (after == 1) mix_.erase(mix_.begin(), mix_.end() - 1);
  tendon::RootMotion sum;
  for (tendon::WeightedClip& layer : mix_) {
    layer.wrap = wrap(layer.clip);
    layer.weight = &layer == &mix_.back() ? after : layer.weight * (1 - after) / (1 - before);
    const tendon::Step step{layer.clip, layer.seconds, layer.seconds + speed * seconds, layer.wrap};
    const tendon::RootMotion motion = tendon::root_motion(step);
    sum = {sum.translation + layer.weight * motion.translation,
           sum.yaw + layer.weight * motion.yaw};
    layer.seconds = tendon::clip_time(layer.clip, step.to, layer.wrap);
  }
  travelled = tendon::apply(sum, travelled, up_);
}

int Transport::frame() const {
  if (!clip_ || clip_.frame_interval() == 0) return 0;
  return static_cast<int>(std::lround(seconds() / clip_.frame_interval()));
}

void Transport::step(int frames) {
  playing = false;
  if (clip_) cut(clip_, static_cast<float>(frame() + frames) * clip_.frame_interval());
}

void Transport::sample(tendon::Pose& pose, tendon::Scratch& scratch) const {
  if (mix_.empty()) return pose.reset();
  tendon::sample(mix_, pose, scratch);
}

}  // namespace demo
