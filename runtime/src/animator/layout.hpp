#pragma once

// The bytes of an `AnimatorState`: a `StateHeader`, a `LayerState` for each layer, the parameters
// and, aligned to a row, the gap if any transition is inertial. If a state matches, the bytes of
// its `Matching` come last. No struct has hidden padding.

#include <algorithm>

#include "blob/format.hpp"
#include "blob/limits.hpp"
#include "play/gap.hpp"

namespace tendon {

/// One state, playing.
struct Voice {
  double phase;
  float weight;  // Among the voices that are fading out.
  std::uint16_t state;
  std::uint16_t reporter;  // The state's clip whose events come first.
  /// In each of its blends, as of the last advance in which it was current.
  std::array<glm::vec2, kMaxStateBlends> positions;
  std::uint16_t fade_mask;   // For each joint, its share of the time that this voice fades in over.
  std::uint16_t keeps_step;  // With the voice before it, marker for marker.
  float fade_done;           // Where that fade stood when a later voice interrupted it.
};

enum class SlotStatus : std::uint8_t { kFree, kPlaying, kInterrupted, kFadingOut };

/// One clip in a slot. An interrupted one becomes `kFadingOut` once that has been reported.
struct SlotVoice {
  std::uint64_t name_hash;  // Finds the clip again in a state that is restored.
  double elapsed;
  Fade fade;  // In, while it is playing, and then out.
  float weight_when_stopped;
  float fade_out;
  float speed;
  Wrap wrap;
  SlotStatus status;
  std::uint16_t reserved;
};

/// The last voice is the current state. An interrupted fade keeps its voices in the proportions
/// that they had, and fades them out together.
struct LayerState {
  static constexpr std::size_t kMaxVoices = 8;
  static constexpr std::size_t kSlotVoices = 4;
  std::array<Voice, kMaxVoices> voices;
  std::uint16_t voice_count;
  std::uint16_t busy_slot_voices;
  /// Release 1.0 weighed root motion at the middle of each step. A fade that it saved ends that
  /// way.
  std::uint32_t fades_as_in_1_0;
  double cycles_played;
  Fade fade;
  Fade transition;  // The same, but it also runs in an inertial one.
  std::array<SlotVoice, kSlotVoices> slot;

  [[nodiscard]] const Voice& current() const { return voices[voice_count - 1]; }
  [[nodiscard]] bool fades_by_joint() const {
    return std::any_of(&voices[1], voices.data() + voice_count,
                       [](const Voice& voice) { return voice.fade_mask != format::kNone; });
  }
  /// A voice's share of the layer, given how far the current one is in.
  [[nodiscard]] float share_of(std::size_t voice, float faded_in) const {
    return voice + 1 == voice_count ? faded_in : voices[voice].weight * (1 - faded_in);
  }
};

struct StateHeader {
  std::uint64_t signature;  // Of the animator, its skeleton and this layout.
  RootGap gap;
  std::uint32_t gap_mask;  // As `Voice::fade_mask`.
  std::uint32_t reserved;
};

static_assert(sizeof(Voice) == 88 && sizeof(SlotVoice) == 40 && sizeof(LayerState) == 896 &&
              sizeof(StateHeader) == 40);

}  // namespace tendon
