#pragma once

// The bytes of an `AnimatorState`. `StateShape` says where each part is. Release 1.1 had only those
// before the `LayerNotes`. No struct has hidden padding.

#include <algorithm>
#include <limits>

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

enum class SlotStatus : std::uint8_t { kFree, kPlaying, kInterrupted, kFadingOut, kHolding };

/// One clip in a slot. An interrupted one becomes `kFadingOut` once that has been reported, and
/// one that is holding its last frame has reported its end already.
struct SlotVoice {
  std::uint64_t name_hash;  // Finds the clip again in a state that is restored.
  double elapsed;
  Fade fade;  // In, while it is playing, and then out.
  float weight_when_stopped;
  float fade_out;
  float speed;
  Wrap wrap;
  SlotStatus status;
  std::uint8_t holds;
  std::uint8_t loops;  // Over the section in its `SlotNotes`, which it is in or is heading for.
};

/// The last voice is the current state. An interrupted fade keeps its voices in the proportions
/// that they had, and fades them out together.
struct LayerState {
  static constexpr std::size_t kMaxVoices = 8;
  static constexpr std::size_t kSlotVoices = 4;
  static constexpr std::size_t kMaxClips = kMaxStateClips * kMaxVoices + kSlotVoices;
  std::array<Voice, kMaxVoices> voices;
  std::uint16_t voice_count;
  std::uint16_t busy_slot_voices;
  /// Release 1.0 weighed root motion at the middle of each step. A fade that it saved ends that
  /// way.
  std::uint8_t fades_as_in_1_0;
  std::uint8_t is_uninterruptible;  // While `transition` runs.
  /// Until a change of state has been reported: one more than the state that was left, or `kNone`
  /// if there was none. Otherwise 0.
  std::uint16_t left_state;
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
  std::uint32_t gap_mask;     // As `Voice::fade_mask`.
  std::uint32_t ended_count;  // Of the `EndedSlot`s.
};

/// What finds a slot's clip again in a state that is restored, or else names it.
struct ClipIdentity {
  static constexpr std::uint64_t kOwn = 0;      // One of the asset's, which a patch may change.
  static constexpr std::uint64_t kUnknown = 1;  // Release 1.1 saved only the name's hash.
  std::uint64_t content_hash;
  std::array<char, 64> name;  // Ends in a zero, so a longer one is cut.
};

struct SlotNotes {
  double loop_from;  // As `SlotVoice::elapsed` counts.
  double loop_to;
  ClipIdentity clip;
};

/// What few frames read.
struct LayerNotes {
  static constexpr std::uint32_t kNoTransition = 0xFFFF'FFFF;
  std::uint32_t transition;  // That led to the current state.
  std::uint32_t state_count;
  /// In the layer that matches: what other animation added to the steering's velocity when the last
  /// step ended, in model space.
  glm::vec3 carried;
  std::uint32_t reserved;
  std::array<SlotNotes, LayerState::kSlotVoices> slot;
};

/// A clip that lost its voice before its interruption was reported.
struct EndedSlot {
  static constexpr std::size_t kMost = 16;
  std::uint64_t name_hash;
  ClipIdentity clip;
  std::uint32_t layer;
  std::uint32_t times;
  double seconds;
};

inline constexpr float kNothingPending = std::numeric_limits<float>::max();

/// The last bytes of a state, from which all the others can be found without the animator.
struct StateShape {
  static constexpr std::uint32_t kMagic = format::tag("TNA3");
  std::uint64_t skeleton_hash;
  std::uint64_t database_hash;  // Of the ranges that motion matching searches.
  std::uint32_t layers;
  std::uint32_t parameters;
  std::uint32_t masks;
  std::uint32_t names;  // Of the parameters, the masks, and then each layer and its states.
  std::uint32_t text_bytes;
  std::uint32_t gap_rows;  // None unless a transition is inertial.
  std::uint32_t matching_rows;
  std::uint32_t magic;

  // Offsets, in the order of the parts. The `StateHeader` comes first. They are wide enough for
  // any counts that damaged bytes may hold.
  using Offset = std::uint64_t;
  static constexpr Offset kRow = format::kLanes * sizeof(float);
  static constexpr Offset whole_rows(Offset bytes) { return (bytes + kRow - 1) / kRow * kRow; }
  static constexpr Offset layer_at(Offset index) {
    return sizeof(StateHeader) + index * sizeof(LayerState);
  }
  [[nodiscard]] Offset parameter_at(Offset id) const {
    return layer_at(layers) + id * sizeof(float);
  }
  [[nodiscard]] Offset gap_at() const { return whole_rows(parameter_at(parameters)); }
  [[nodiscard]] Offset matching_at() const { return gap_at() + gap_rows * kRow; }
  [[nodiscard]] Offset notes_at(Offset index) const {
    return matching_at() + matching_rows * kRow + index * sizeof(LayerNotes);
  }
  [[nodiscard]] Offset ended_at(Offset index) const {
    return notes_at(layers) + index * sizeof(EndedSlot);
  }
  /// A float for each parameter: the seconds that a trigger has left, or the value that was set.
  /// One that is neither buffered nor damped has `kNothingPending`.
  [[nodiscard]] Offset pending_at(Offset id) const {
    return ended_at(EndedSlot::kMost) + id * sizeof(float);
  }
  /// Where each name ends in the text, after its zero.
  [[nodiscard]] Offset name_end_at(Offset index) const {
    return pending_at(parameters) + index * sizeof(std::uint32_t);
  }
  [[nodiscard]] Offset text_at() const { return name_end_at(names); }
  [[nodiscard]] Offset size() const {
    return whole_rows(text_at() + text_bytes + sizeof(StateShape));
  }

  bool operator==(const StateShape&) const = default;
};

static_assert(sizeof(LayerNotes) == 376 && sizeof(EndedSlot) == 96 && sizeof(StateShape) == 48);
static_assert(sizeof(Voice) == 88 && sizeof(SlotVoice) == 40 && sizeof(LayerState) == 896 &&
              sizeof(StateHeader) == 40);

}  // namespace tendon
