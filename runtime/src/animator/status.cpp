#include "animator/machine.hpp"
#include "tendon/blend_space.hpp"
#include "tendon/sample.hpp"

namespace tendon {

LayerStatus Machine::status(std::size_t index) const {
  const double cycles = layer(index).cycles_played;
  const std::uint32_t last = notes(index).transition;
  return {weight_of(index), shown(index, 0), cycles,
          last != LayerNotes::kNoTransition ? std::optional<std::size_t>{last} : std::nullopt};
}

std::size_t Machine::list_playing(std::size_t index, std::span<PlayingClip> out) const {
  std::size_t count = 0;
  const auto add = [&](const PlayingClip& clip) {
    if (clip.weight > 0 && count++ < out.size()) out[count - 1] = clip;
  };
  const LayerState& now = layer(index);
  for (std::size_t i = 0; i < now.voice_count; ++i) {
    const Voice& voice = now.voices[i];
    const float share = now.share_of(i, eased(now.fade.done())) * (1 - slot_coverage(index, 0));
    if (definition_.is_matching(index, voice.state)) {
      const MatchQuery matched = matching().status().query;
      add({matched.clip, matched.seconds, share, voice.state});
    }
    ClipStorage<kMaxStateClips> storage;
    const std::span<WeightedClip> clips = playing(index, voice, storage.clips).clips;
    set_phase(clips, voice.phase);
    for (const WeightedClip& clip : clips)
      add({clip.clip, clip_time(clip.clip, clip.seconds, clip.wrap), clip.weight * share,
           voice.state});
  }
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    const SlotPlayer slot = slot_player(index, voice);
    if (slot.clip) add({slot.clip, slot.clip_seconds(0), slot.weight(0)});
  }
  return count;
}

LayerStatus layer_status(const AnimatorState& state, std::size_t layer) noexcept {
  return Machine{state}.status(layer);
}

TransitionCheck check_transition(const AnimatorState& state, std::size_t layer,
                                 std::size_t transition) noexcept {
  return Machine{state}.check(
      layer, element_at(layer_at(state.animator(), layer).transitions, transition));
}

std::size_t playing_clips(const AnimatorState& state, std::size_t layer,
                          std::span<PlayingClip> clips) noexcept {
  return Machine{state}.list_playing(layer, clips);
}

}  // namespace tendon
