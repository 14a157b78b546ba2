#include "animator/machine.hpp"
#include "base/prefetch.hpp"
#include "core/fetch_ahead.hpp"

namespace tendon {

void Machine::fetch_state(const AnimatorState& state) {
  // Of a layer, only the first voices and the counts are read in most frames. Most animators have
  // one or two layers, and their parameters follow.
  constexpr std::size_t kLayers = 2;
  constexpr std::size_t kDefinitionBytes = 768;
  const auto* header = reinterpret_cast<const std::byte*>(state.rows_.data());
  const std::size_t size = std::span{state.rows_}.size_bytes();
  std::size_t at = sizeof(StateHeader);
  prefetch(header, 1);
  for (; at + sizeof(LayerState) <=
         std::min(size, sizeof(StateHeader) + kLayers * sizeof(LayerState));
       at += sizeof(LayerState)) {
    prefetch(header + at, sizeof(Voice));
    prefetch(header + at + offsetof(LayerState, voice_count),
             offsetof(LayerState, slot) - offsetof(LayerState, voice_count));
  }
  prefetch(header + at, 1);
  Definition{state.animator()}.fetch(kDefinitionBytes);
}

template <class Visit>
void Machine::for_each_clip(const Visit& visit) const {
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
    for (const Voice& voice : std::span{layers_[index].voices}.first(layers_[index].voice_count)) {
      for (const std::size_t clip : definition_.layer(index).states[voice.state].clips)
        visit(definition_.clip(clip));
    }
  }
}

void Machine::fetch_clip_headers() const { for_each_clip(fetch_header); }

void Machine::fetch_clip_tables() const {
  for_each_clip([](const Clip& clip) {
    fetch_tables(clip);
    const format::Clip& data = data_of(clip);
    if (data.markers.count != 0) prefetch(data.markers.begin(), 2 * kCacheLine);
    if (data.events.count != 0) prefetch(data.events.begin(), 1);
    if (data.root_keys.count != 0) prefetch(data.root_keys.end() - 1, 1);
  });
}

void Machine::fetch_frames(ListedLayers& listed) const {
  std::size_t used = 0;
  const std::size_t layers = std::min(definition_.layer_count(), listed.mixes.size());
  for (listed.count = 0; listed.count < layers; ++listed.count) {
    const LayerState& now = layers_[listed.count];
    std::size_t most = LayerState::kSlotVoices;
    for (const Voice& voice : std::span{now.voices}.first(now.voice_count))
      most += definition_.layer(listed.count).states[voice.state].clips.count;
    if (used + most > ListedLayers::kRoom || now.fades_by_joint()) return;
    const LayerMix mix = list_voices(listed.count, 0, std::nullopt, &listed.storage.clips[used]);
    for (const WeightedClip& input : mix.clips) {
      if (input.weight != 0) tendon::fetch_frames(input);
    }
    listed.mixes[listed.count] = mix;
    used += mix.clips.size();
  }
}

}  // namespace tendon
