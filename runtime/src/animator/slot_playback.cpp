#include <memory>
#include <utility>

#include "animator/machine.hpp"
#include "play/events.hpp"
#include "play/root_motion.hpp"

namespace tendon {

SlotPlayer Machine::slot_player(std::size_t index, std::size_t voice) const {
  SlotPlayer player{layers_[index].slot[voice], slot_clip(index, voice)};
  if (player.voice.loops != 0) {
    player.loop_from = notes(index).slot[voice].loop_from;
    player.loop_to = notes(index).slot[voice].loop_to;
  }
  return player;
}

float Machine::slot_coverage(std::size_t index, float ahead) const {
  if (layers_[index].busy_slot_voices == 0) return 0;
  float coverage = 0;
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    const Clip& clip = slot_clip(index, voice);
    if (clip && !clip.is_additive()) coverage += slot_player(index, voice).weight(ahead);
  }
  return saturate(coverage);
}

WeightedClip* Machine::list_slot_clips(std::size_t index, float ahead, WeightedClip* out) const {
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    if (!slot_clip(index, voice)) continue;
    const SlotPlayer slot = slot_player(index, voice);
    std::construct_at(out++, WeightedClip{slot.clip, slot.clip_seconds(ahead), slot.weight(ahead),
                                          wrap_within_lap(slot.voice.wrap)});
  }
  return out;
}

LayerMotion Machine::with_slot_motion(std::size_t index, const LayerMotion& beneath,
                                      float seconds) const {
  LayerMotion sum;
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    const Clip& clip = slot_clip(index, voice);
    if (!clip || clip.is_additive()) continue;
    const SlotPlayer slot = slot_player(index, voice);
    RootMotion motion;
    slot.play(seconds, [&](const Step& step, double) {
      motion = followed_by(motion, root_motion(step), definition_.key().up);
    });
    // Simpson's rule, which is exact within a fade.
    sum.add(motion, (slot.weight(0) + 4 * slot.weight(seconds / 2) + slot.weight(seconds)) / 6);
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

// A handler may add to the list, and those are left for the next step.
void Machine::report_ended(EventHandler on_event) {
  const std::size_t count = header_->ended_count;
  for (std::size_t at = 0; at < count && at < header_->ended_count; ++at) {
    const Clip clip = ended_clip(at);
    const Event event{.seconds = static_cast<float>(ended(at).seconds),
                      .name = clip ? clip.name() : ended(at).clip.name.data(),
                      .clip = clip,
                      .weight = 0,
                      .layer = ended(at).layer,
                      .kind = EventKind::kSlotInterrupted};
    for (auto times = std::exchange(ended(at).times, 0); times > 0 && on_event; --times)
      on_event(event);
  }
  std::size_t kept = 0;
  for (std::size_t at = 0; at < header_->ended_count; ++at) {
    const Clip clip = std::exchange(ended_clip(at), {});
    if (ended(at).times == 0) continue;
    ended(kept) = ended(at);
    ended_clip(kept++) = clip;
  }
  header_->ended_count = kept;
}

void Machine::report_slot(std::size_t index, const SlotPlayer& before, float seconds,
                          EventHandler on_event) const {
  const auto report = [&](Event event, float ahead, bool is_end) {
    const float share = std::abs(weight_of(index)) * shown(index, ahead);
    event.weight = share * before.weight(ahead);
    event.layer = static_cast<std::uint32_t>(index);
    if (share > 0 || is_end) on_event(event);
  };
  const auto report_end = [&](EventKind kind, float ahead) {
    report({.seconds = before.clip_seconds(ahead),
            .name = before.clip.name(),
            .clip = before.clip,
            .kind = kind},
           ahead, true);
  };
  if (before.voice.status == SlotStatus::kInterrupted)
    return report_end(EventKind::kSlotInterrupted, 0);
  before.play(seconds, [&](const Step& step, double played) {
    double at = 0;
    const auto relay = [&](const Event& event) {
      report(event, static_cast<float>((played + at - step.from) / before.voice.speed), false);
    };
    for_each_event(step, relay, at);
  });
  if (seconds > before.seconds_to_end()) report_end(EventKind::kSlotFinished, seconds);
}

// The state is brought up to date before any report, since a handler may well play the next clip.
void Machine::advance_slot(std::size_t index, float seconds, EventHandler on_event) {
  std::array<SlotPlayer, LayerState::kSlotVoices> before;
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    SlotVoice& slot = layers_[index].slot[voice];
    if (slot.status == SlotStatus::kFree) continue;
    before[voice] = slot_player(index, voice);
    const bool finishes =
        slot.status == SlotStatus::kPlaying && seconds > before[voice].seconds_to_end();
    slot.elapsed = before[voice].elapsed_after(seconds);
    slot.fade.move_on(seconds);
    if (slot.status == SlotStatus::kInterrupted) slot.status = SlotStatus::kFadingOut;
    if (finishes && slot.holds != 0) {
      slot.status = SlotStatus::kHolding;
      slot.speed = 0;
    } else if (finishes || (slot.status == SlotStatus::kFadingOut && !slot.fade.is_running())) {
      free_slot_voice(index, voice);
    }
  }
  if (!on_event) return;
  for (const SlotStatus status : {SlotStatus::kInterrupted, SlotStatus::kPlaying}) {
    for (const SlotPlayer& slot : before) {
      if (slot.voice.status == status) report_slot(index, slot, seconds, on_event);
    }
  }
}

}  // namespace tendon
