#pragma once

#include "blob/animator_format.hpp"
#include "tendon/animator.hpp"

namespace tendon {

inline constexpr double kMaxPhase = 1e12;

/// One state, playing.
struct Voice {
  double phase;
  float weight;  // Among the voices that are fading out.
  std::uint16_t state;
  std::uint16_t reporter;  // The state's clip whose events are reported.
  glm::vec2 position;      // In its blend space, as of the last advance in which it was current.
};

struct Fade {
  float elapsed;
  float duration;

  [[nodiscard]] bool is_running() const { return elapsed < duration; }
};

/// The last voice is the current state. An interrupted fade keeps its voices in the proportions
/// that they had, and fades them out together.
struct LayerState {
  static constexpr std::size_t kMaxVoices = 8;
  std::array<Voice, kMaxVoices> voices;
  std::uint64_t voice_count;
  double cycles_played;
  Fade fade;

  [[nodiscard]] const Voice& current() const { return voices[voice_count - 1]; }
};

/// An `AnimatorState`'s bytes start with this. Then come the layers, the parameters, and, aligned
/// to a row, the gap if any transition is inertial.
struct StateHeader {
  std::uint64_t animator_hash;
  Fade gap_fade;
};

/// An animator's logic, over one character's bytes.
class Machine {
 public:
  static std::size_t size_in_rows(const Animator& animator);

  /// A view, like a span. It writes to the state only when a member that is not `const` is called.
  explicit Machine(const AnimatorState& state);

  void reset();
  void start(std::size_t index, std::size_t state, float fade_seconds, bool keep_phase);
  RootMotion advance(float seconds, Scratch& scratch, EventHandler on_event);
  /// The pose as it will be in `ahead` seconds, if nothing else changes.
  void sample(float ahead, Pose& pose, Scratch& scratch) const;

  [[nodiscard]] LayerState& layer(std::size_t index) const;
  [[nodiscard]] float& parameter(ParameterId id) const;

 private:
  [[nodiscard]] float value_or(std::uint16_t parameter, float fallback) const;
  [[nodiscard]] float speed_of(const format::State& state) const;
  [[nodiscard]] std::span<WeightedClip> clips_of(const format::State& state, const Voice& voice,
                                                 WeightedClip* storage) const;
  [[nodiscard]] glm::vec2 position_of(const format::State& state) const;
  [[nodiscard]] float weight_of(const format::Layer& layer) const;
  [[nodiscard]] const format::Transition* due_transition(std::size_t index) const;
  void take(std::size_t index, const format::Transition& transition, Scratch& scratch);
  RootMotion advance_layer(std::size_t index, float seconds, EventHandler on_event);
  void sample_layer(std::size_t index, float ahead, Pose& pose, Scratch& scratch) const;

  const format::Animator& animator_;
  const Asset& asset_;
  std::span<const format::Section> clip_sections_;
  StateHeader* header_;
  LayerState* layers_;
  float* parameters_;
  float* gap_;
};

}  // namespace tendon
