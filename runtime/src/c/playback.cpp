#include "blob/limits.hpp"
#include "c/checks.hpp"

namespace tendon::c {
namespace {

/// For a playback or a step.
template <class Played>
bool is_playable(const Played* played) {
  return are_given(played) && are_given(played->clip) && is_wrap(played->wrap);
}

bool is_point(const float* point, size_t dimensions) {
  return are_given(point) &&
         accept(dimensions == 1 || dimensions == 2, "a blend space has one or two dimensions");
}

Playback to_playback(const TendonPlayback& playback) {
  return {to_clip(playback.clip), to_wrap(playback.wrap), playback.speed, playback.elapsed};
}

Step to_step(const TendonStep& step) {
  return {to_clip(step.clip), step.from, step.to, to_wrap(step.wrap)};
}

TendonStep to_c_step(const Step& step) {
  return {to_c(step.clip), step.from, step.to, to_c(step.wrap)};
}

}  // namespace

extern "C" {

TendonPlayback tendon_playback(const TendonClip* clip) {
  return are_given(clip) ? to_c(Playback{to_clip(clip)}) : TendonPlayback{};
}

TendonStep tendon_playback_advance(TendonPlayback* playback, float seconds) {
  if (!is_playable(playback)) return {};
  Playback moved = to_playback(*playback);
  const Step step = moved.advance(seconds);
  playback->elapsed = moved.elapsed;
  return to_c_step(step);
}

bool tendon_playback_is_finished(const TendonPlayback* playback) {
  return is_playable(playback) && to_playback(*playback).is_finished();
}

bool tendon_playback_sample(const TendonPlayback* playback, TendonPose* pose) {
  if (!is_playable(playback) || !all_fit(pose, playback->clip)) return false;
  sample(to_playback(*playback), pose->value);
  return true;
}

bool tendon_for_each_event(const TendonStep* step, TendonEventCallback callback, void* context) {
  if (!is_playable(step) || !are_given(callback)) return false;
  for_each_event(to_step(*step), EventCallback{callback, context});
  return true;
}

bool tendon_for_each_ongoing_event(const TendonClip* clip, float seconds,
                                   TendonEventCallback callback, void* context) {
  if (!are_given(clip, callback)) return false;
  for_each_ongoing_event(to_clip(clip), seconds, EventCallback{callback, context});
  return true;
}

TendonRootMotion tendon_root_motion(const TendonStep* step) {
  if (!is_playable(step)) return {};
  return std::bit_cast<TendonRootMotion>(root_motion(to_step(*step)));
}

bool tendon_apply_root_motion(const TendonRootMotion* motion, TendonUpAxis up,
                              TendonTransform* placement) {
  if (!are_given(motion, placement) || !is_up_to(up, kTendonZUp, "there is no such up axis"))
    return false;
  *placement = std::bit_cast<TendonTransform>(tendon::apply(std::bit_cast<RootMotion>(*motion),
                                                            std::bit_cast<Transform>(*placement),
                                                            static_cast<UpAxis>(up)));
  return true;
}

bool tendon_warp(const TendonWarp* warp, const TendonStep* step, const TendonTransform* placement,
                 TendonRootMotion* motion) {
  if (!are_given(warp, placement, motion) || !is_playable(step)) return false;
  const Warp wanted{warp->from, warp->to, std::bit_cast<Transform>(warp->target), warp->turns};
  *motion = std::bit_cast<TendonRootMotion>(tendon::warp(wanted, to_step(*step),
                                                         std::bit_cast<RootMotion>(*motion),
                                                         std::bit_cast<Transform>(*placement)));
  return true;
}

bool tendon_set_weights(TendonWeightedClip* clips, size_t count, const float* positions,
                        const float* at, size_t dimensions) {
  if (!is_array(clips, count) || !is_array(positions, count) || !is_point(at, dimensions))
    return false;
  if (dimensions == 1) {
    set_weights(to_clips(clips, count), std::span{positions, count}, at[0]);
  } else {
    set_weights(to_clips(clips, count),
                std::span{reinterpret_cast<const glm::vec2*>(positions), count}, {at[0], at[1]});
  }
  return true;
}

float tendon_set_weights_for_velocity(TendonWeightedClip* clips, size_t count,
                                      const float* velocity, size_t dimensions) {
  if (!accept(count <= kMaxStateClips, "a blend by velocity has at most 32 clips") ||
      !are_clips(clips, count) || !is_point(velocity, dimensions))
    return 0;
  return dimensions == 1 ? set_weights_for_velocity(to_clips(clips, count), velocity[0])
                         : set_weights_for_velocity(to_clips(clips, count),
                                                    glm::vec2{velocity[0], velocity[1]});
}

bool tendon_advance_phase(TendonWeightedClip* clips, size_t count, float seconds, double* phase) {
  if (!are_clips(clips, count) || !are_given(phase) || !accept_signed_step(seconds)) return false;
  if (seconds != 0) *phase = advance_phase(to_clips(clips, count), *phase, seconds);
  set_phase(to_clips(clips, count), *phase);
  return true;
}

TendonStep tendon_step_between(const TendonWeightedClip* clips, size_t count, size_t index,
                               double from_phase, double to_phase) {
  if (!are_clips(clips, count) || !accept(index < count, "the blend space has no such clip"))
    return {};
  return to_c_step(step_between(to_clips(clips, count), index, from_phase, to_phase));
}

TendonRootMotion tendon_root_motion_between(const TendonWeightedClip* clips, size_t count,
                                            double from_phase, double to_phase) {
  if (!are_clips(clips, count)) return {};
  return std::bit_cast<TendonRootMotion>(root_motion(to_clips(clips, count), from_phase, to_phase));
}

}  // extern "C"
}  // namespace tendon::c
