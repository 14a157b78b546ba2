#pragma once

/// @file
/// One animation, and what it carries beside the joints: curves, events and root motion.

#include <span>

#include "tendon/skeleton.hpp"

namespace tendon {

struct Event;

/// How one channel changes: its keys, with their tangents and steps, and what it does before the
/// first and after the last. This is a view, from `Clip::find_curve`.
class Curve : public detail::View<format::CurveGroup> {
 public:
  /// The channel's value. `input` is the clip's time in seconds, unclamped, or for a driven key the
  /// driver's value.
  [[nodiscard]] float evaluate(float input) const noexcept;

  bool operator==(const Curve&) const noexcept = default;

 private:
  friend class Clip;
  std::size_t lane_ = 0;
};

/// One compressed animation, such as a walk. It holds no time of its own, so any number of
/// characters and threads can `sample` it at once. This is a view, from `Asset::clip` or
/// `Asset::find_clip`.
class Clip : public detail::View<format::Clip> {
 public:
  [[nodiscard]] std::string_view name() const noexcept;
  /// Seconds from the first frame to the last; 0 for a single frame.
  [[nodiscard]] float duration() const noexcept;
  /// Seconds from one of the source's frames to the next, on average; 0 for a single frame.
  [[nodiscard]] float frame_interval() const noexcept;
  /// How the clip is meant to be played: once, or in a loop.
  [[nodiscard]] Wrap wrap() const noexcept;
  /// Whether sampling gives a difference, for `add`, and not a pose.
  [[nodiscard]] bool is_additive() const noexcept;
  /// Whether that difference turns joints about the model's axes; see `align_to_model_space`.
  [[nodiscard]] bool is_additive_in_model_space() const noexcept;
  /// Whether the clip was compiled for this skeleton.
  [[nodiscard]] bool fits(const Skeleton& skeleton) const noexcept;

  /// Everything that sampling the clip needs, apart from the skeleton.
  [[nodiscard]] std::size_t size_in_bytes() const noexcept;
  /// No joint, nor any point a shell's distance from it, is further than this from the source,
  /// given a float's precision in the time.
  [[nodiscard]] float max_error() const noexcept;

  /// The channel's curve, or nothing if the clip does not animate it.
  [[nodiscard]] std::optional<Curve> find_curve(ChannelId channel) const noexcept;

  /// Events are moments that a game is told of as the clip plays; see `for_each_event`.
  [[nodiscard]] std::size_t event_count() const noexcept;
  /// In time order, within [0, duration()].
  [[nodiscard]] Event event(std::size_t index) const noexcept;
  /// Markers are moments, such as a foot landing, that blended clips reach together; see
  /// `set_phase`.
  [[nodiscard]] std::size_t marker_count() const noexcept;
  /// In time order, within [0, duration()].
  [[nodiscard]] Event marker(std::size_t index) const noexcept;
  /// The clip's travel, which `root_motion` reads. In time order. Empty unless root motion was
  /// extracted at import.
  [[nodiscard]] std::span<const RootKey> root_keys() const noexcept;
};

/// What an `Event` tells of.
enum class EventKind : std::uint8_t {
  kInClip,           ///< One of the clip's own.
  kSlotFinished,     ///< A slot's clip played to its end. The event has the clip's name.
  kSlotInterrupted,  ///< A slot's clip was stopped or replaced first. Likewise.
  /// Only after `AnimatorState::report_states`. The event has the state's name. Its value is the
  /// number of the transition that was taken, or -1.
  kStateLeft,
  kStateEntered,  ///< Likewise.
  /// Only from `AnimatorState::restore`. The event has the name of what is no longer there.
  kLayerLost,
  kStateLost,      ///< Likewise, for one that was playing.
  kParameterLost,  ///< Likewise.
  kSlotLost,       ///< Likewise, for a slot's clip.
};

/// A named moment of a clip, such as a footstep, or a stretch of it, such as a sword's swing.
struct Event {
  float seconds = 0;  ///< From the clip's start.
  std::string_view name{};
  float duration = 0;  ///< How long it lasts; see `for_each_ongoing_event`.
  float value = 0;     ///< A number of the game's own, such as a loudness or a damage.
  Clip clip{};         ///< The clip that it is in.
  /// From an `AnimatorState`: how much of the final pose comes from the layer's clips that have an
  /// event of this name, at the joint where the layers above hide least. A game can play a footstep
  /// softly, or ignore a faint one.
  float weight = 1;
  std::uint32_t layer = 0;  ///< From an `AnimatorState`: the layer that plays the clip.
  EventKind kind = EventKind::kInClip;
};

}  // namespace tendon
