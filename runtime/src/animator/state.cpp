#include "animator/machine.hpp"

namespace tendon {

AnimatorState::AnimatorState(const Animator& animator, std::pmr::memory_resource* memory)
    : animator_{animator},
      rows_{memory},
      slot_clips_(animator.layer_count() * LayerState::kSlotVoices + EndedSlot::kMost, memory) {
  const StateShape shape = Machine::shape_of(animator);
  rows_.resize(shape.size() / sizeof(detail::Row));
  Machine{*this}.set_up(shape);
}

AnimatorState::AnimatorState(const AnimatorState& other, std::pmr::memory_resource* memory)
    : animator_{other.animator_},
      rows_{other.rows_, memory},
      slot_clips_{other.slot_clips_, memory},
      reports_states_{other.reports_states_} {}

void AnimatorState::set(ParameterId parameter, float value) noexcept {
  Machine{*this}.set(parameter, value);
}

float AnimatorState::get(ParameterId parameter) const noexcept {
  return Machine{*this}.parameter(parameter);
}

std::size_t AnimatorState::current_state(std::size_t layer) const noexcept {
  return Machine{*this}.layer(layer).current().state;
}

double AnimatorState::phase(std::size_t layer) const noexcept {
  return Machine{*this}.layer(layer).current().phase;
}

float AnimatorState::transition_progress(std::size_t layer) const noexcept {
  return Machine{*this}.layer(layer).transition.done();
}

float AnimatorState::state_weight(std::size_t layer, std::size_t state) const noexcept {
  const LayerState& now = Machine{*this}.layer(layer);
  require(state < animator_.state_count(layer), "the layer has no such state");
  float weight = 0;
  for (std::size_t voice = 0; voice < now.voice_count; ++voice) {
    if (now.voices[voice].state == state) weight += now.share_of(voice, eased(now.fade.done()));
  }
  return weight;
}

void AnimatorState::play(std::size_t layer, std::size_t state, float fade_seconds) noexcept {
  Machine{*this}.start(layer, state, fade_seconds);
}

void AnimatorState::play_slot(std::size_t layer, const Slot& slot) noexcept {
  Machine{*this}.play_slot(layer, slot);
}

void AnimatorState::stop_slot(std::size_t layer, float fade_seconds) noexcept {
  Machine{*this}.stop_slot(layer, fade_seconds);
}

void AnimatorState::set_slot_speed(std::size_t layer, float speed) noexcept {
  Machine{*this}.set_slot_speed(layer, speed);
}

bool AnimatorState::jump_slot(std::size_t layer, std::string_view section,
                              float fade_seconds) noexcept {
  return Machine{*this}.jump_slot(layer, section, fade_seconds);
}

bool AnimatorState::loop_slot(std::size_t layer, std::string_view section) noexcept {
  return Machine{*this}.loop_slot(layer, section);
}

Playback AnimatorState::slot(std::size_t layer) const noexcept {
  return Machine{*this}.slot(layer);
}

void AnimatorState::steer(const Steering& steering, const Transform& placement) noexcept {
  Machine{*this}.matching().steer(steering, placement);
}

MatchStatus AnimatorState::match_status() const noexcept { return Machine{*this}.match_status(); }

RootMotion AnimatorState::advance(float seconds, Scratch& scratch, EventHandler on_event) noexcept {
  if (!accept_step(seconds)) return {};
  return Machine{*this}.advance(std::min(seconds, kMaxMagnitude), scratch, on_event);
}

void AnimatorState::for_each_ongoing_event(EventHandler handler) const noexcept {
  Machine{*this}.report_ongoing(handler);
}

std::span<const std::byte> AnimatorState::bytes() const noexcept {
  return std::as_bytes(std::span{rows_});
}

bool AnimatorState::restore(std::span<const std::byte> saved) noexcept {
  return restore(saved, {});
}

bool AnimatorState::restore(std::span<const std::byte> saved, EventHandler on_loss) noexcept {
  return Machine{*this}.restore(saved, on_loss);
}

void sample(const AnimatorState& state, Pose& pose, Scratch& scratch) noexcept {
  Machine{state}.sample(0, pose, scratch);
}

}  // namespace tendon
