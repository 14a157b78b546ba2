#include <memory>

#include "animator/machine.hpp"
#include "core/timeline.hpp"

namespace tendon {
namespace {

/// Seconds of the game until the clip ends. One that loops, or stands still, never does.
double seconds_to_end(const SlotVoice& voice, const Clip& clip) {
  if (voice.wrap != Wrap::kClamp || voice.speed == 0) return kMaxPhase;
  return (voice.speed > 0 ? clip.duration() - voice.elapsed : voice.elapsed) /
         std::abs(voice.speed);
}

float as_seconds(float seconds) { return std::min(positive_part(seconds), kMaxMagnitude); }

}  // namespace

std::uint64_t hash_of_name(const Clip& clip) {
  const std::string_view name = clip.name();
  return format::hash(std::as_bytes(std::span{name}));
}

void Machine::play_slot(std::size_t index, const Slot& slot) {
  require(data_of(slot.clip).key == definition_.key(), "the clip belongs to another skeleton");
  stop_slot(index, slot.fade_in);
  LayerState& now = layers_[index];
  // With no voice free, the faintest makes way; if it can be, one that has been reported.
  const auto worth = [&](std::size_t voice) {
    return std::pair{
        now.slot[voice].status == SlotStatus::kInterrupted,
        now.slot[voice].status == SlotStatus::kFree ? -1 : slot_weight(index, voice, 0)};
  };
  std::size_t chosen = 0;
  for (std::size_t voice = 1; voice < LayerState::kSlotVoices; ++voice) {
    if (worth(voice) < worth(chosen)) chosen = voice;
  }
  if (now.slot[chosen].status == SlotStatus::kFree) ++now.busy_slot_voices;
  const float speed = accept_finite("a slot's speed that is not finite was ignored", slot.speed)
                          ? std::clamp(slot.speed, -kMaxMagnitude, kMaxMagnitude)
                          : 1;
  slot_clip(index, chosen) = slot.clip;
  now.slot[chosen] = {.name_hash = hash_of_name(slot.clip),
                      .elapsed = speed < 0 ? slot.clip.duration() : 0,
                      .fade = {0, as_seconds(slot.fade_in)},
                      .weight_when_stopped = 0,
                      .fade_out = as_seconds(slot.fade_out),
                      .speed = speed,
                      .wrap = slot.wrap,
                      .status = SlotStatus::kPlaying,
                      .reserved = 0};
}

// Those that were fading out start again from where they are, so that all are gone together.
void Machine::stop_slot(std::size_t index, float fade_seconds) {
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    SlotVoice& slot = layer(index).slot[voice];
    const bool is_playing = slot.status == SlotStatus::kPlaying;
    const bool would_outlast = slot.fade.duration - slot.fade.elapsed > fade_seconds;
    if (slot.status == SlotStatus::kFree || !(is_playing || would_outlast)) continue;
    slot.weight_when_stopped = slot_weight(index, voice, 0);
    slot.fade = {0, as_seconds(fade_seconds)};
    if (is_playing) slot.status = SlotStatus::kInterrupted;
  }
}

Playback Machine::slot(std::size_t index) const {
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    const SlotVoice& slot = layer(index).slot[voice];
    if (slot.status == SlotStatus::kPlaying)
      return {slot_clip(index, voice), slot.wrap, slot.speed, slot.elapsed};
  }
  return {};
}

float Machine::slot_weight(std::size_t index, std::size_t voice, float ahead) const {
  const SlotVoice& slot = layers_[index].slot[voice];
  const Clip& clip = slot_clip(index, voice);
  if (!clip) return 0;
  const float faded = eased(slot.fade.done(ahead));
  if (slot.status != SlotStatus::kPlaying) return slot.weight_when_stopped * (1 - faded);
  const auto left = static_cast<float>(seconds_to_end(slot, clip) - ahead);
  return left >= slot.fade_out ? faded : faded * eased(saturate(left / slot.fade_out));
}

float Machine::slot_coverage(std::size_t index, float ahead) const {
  if (layers_[index].busy_slot_voices == 0) return 0;
  float coverage = 0;
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    const Clip& clip = slot_clip(index, voice);
    if (clip && !clip.is_additive()) coverage += slot_weight(index, voice, ahead);
  }
  return saturate(coverage);
}

WeightedClip* Machine::list_slot_clips(std::size_t index, float ahead, WeightedClip* out) const {
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    const SlotVoice& slot = layers_[index].slot[voice];
    const Clip& clip = slot_clip(index, voice);
    if (!clip) continue;
    const Lap lap = find_lap(data_of(clip), slot.elapsed + double{ahead} * slot.speed, slot.wrap);
    std::construct_at(
        out++, WeightedClip{clip, static_cast<float>(lap.seconds), slot_weight(index, voice, ahead),
                            wrap_within_lap(slot.wrap)});
  }
  return out;
}

LayerMotion Machine::with_slot_motion(std::size_t index, const LayerMotion& beneath,
                                      float seconds) const {
  LayerMotion sum;
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    const SlotVoice& slot = layers_[index].slot[voice];
    const Clip& clip = slot_clip(index, voice);
    if (!clip || clip.is_additive()) continue;
    // Simpson's rule, which is exact within a fade.
    const float mean = (slot_weight(index, voice, 0) + 4 * slot_weight(index, voice, seconds / 2) +
                        slot_weight(index, voice, seconds)) /
                       6;
    sum.add(
        root_motion({clip, slot.elapsed, slot.elapsed + double{seconds} * slot.speed, slot.wrap}),
        mean);
  }
  const float hidden = saturate(sum.coverage);
  sum.add(beneath.motion, 1 - hidden);
  sum.coverage = hidden + beneath.coverage * (1 - hidden);
  return sum;
}

void Machine::free_slot_voice(std::size_t index, std::size_t voice) {
  layers_[index].slot[voice] = {};
  slot_clip(index, voice) = {};
  --layers_[index].busy_slot_voices;
}

void Machine::report_slot(std::size_t index, const SlotReport& report,
                          EventHandler on_event) const {
  const auto layer_number = static_cast<std::uint32_t>(index);
  const Clip& clip = report.step.clip;
  if (clip && weight_of(index) != 0) {
    for_each_event(report.step, [&](Event event) {
      event.weight = report.weight;
      event.layer = layer_number;
      on_event(event);
    });
  }
  if (!report.end) return;
  const double reached =
      clip ? find_lap(data_of(clip), report.step.to, report.step.wrap).seconds : 0;
  on_event({static_cast<float>(reached), clip ? clip.name() : "", 0, 0, clip, report.weight,
            layer_number, *report.end});
}

// The state is brought up to date before each report, since a handler may well play the next clip.
void Machine::advance_slot(std::size_t index, float seconds, EventHandler on_event) {
  std::array<SlotReport, LayerState::kSlotVoices> reports;
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    SlotVoice& slot = layers_[index].slot[voice];
    if (slot.status == SlotStatus::kFree) continue;
    const Clip clip = slot_clip(index, voice);
    const bool is_playing = slot.status == SlotStatus::kPlaying;
    const bool finishes = is_playing && seconds > seconds_to_end(slot, clip);
    const double from = slot.elapsed;
    slot.elapsed = std::clamp(from + double{seconds} * slot.speed, -kMaxPhase, kMaxPhase);
    slot.fade.move_on(seconds);
    reports[voice] = {{clip, from, is_playing ? slot.elapsed : from, slot.wrap},
                      std::abs(weight_of(index)) * slot_weight(index, voice, 0),
                      std::nullopt};
    if (finishes) reports[voice].end = EventKind::kSlotFinished;
    if (slot.status == SlotStatus::kInterrupted) {
      reports[voice].end = EventKind::kSlotInterrupted;
      slot.status = SlotStatus::kFadingOut;
    }
    if (finishes || (!is_playing && !slot.fade.is_running())) free_slot_voice(index, voice);
  }
  if (!on_event) return;
  // What was interrupted is told of first.
  for (const bool was_interrupted : {true, false}) {
    for (const SlotReport& report : reports) {
      if ((report.end == EventKind::kSlotInterrupted) == was_interrupted)
        report_slot(index, report, on_event);
    }
  }
}

}  // namespace tendon
