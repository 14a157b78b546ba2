#include <cstring>

#include "access.hpp"
#include "animator/machine.hpp"
#include "blob/validate.hpp"

namespace tendon {
namespace {

using format::is_within;

/// Saved bytes need not be aligned.
template <class Value>
Value take(std::span<const std::byte>& bytes) {
  Value value;
  std::memcpy(&value, bytes.data(), sizeof value);
  bytes = bytes.subspan(sizeof value);
  return value;
}

bool is_valid(const Fade& fade) {
  return fade.elapsed >= 0 && fade.elapsed <= fade.duration && is_within(fade.duration);
}

bool is_valid(const LayerState& layer, std::size_t state_count) {
  const auto is_valid_voice = [&](const Voice& voice) {
    return std::abs(voice.phase) <= kMaxPhase && voice.weight >= 0 && voice.weight <= 1 &&
           voice.state < state_count && is_within(voice.position.x) && is_within(voice.position.y);
  };
  return layer.voice_count >= 1 && layer.voice_count <= LayerState::kMaxVoices &&
         is_valid(layer.fade) && layer.cycles_played >= 0 &&
         std::ranges::all_of(layer.voices, is_valid_voice);
}

bool is_state_of(const format::Animator& animator, std::uint64_t hash,
                 std::span<const std::byte> bytes) {
  const auto header = take<StateHeader>(bytes);
  bool valid = header.animator_hash == hash && is_valid(header.gap_fade);
  for (const format::Layer& layer : animator.layers)
    valid &= is_valid(take<LayerState>(bytes), layer.states.count);
  for (std::size_t id = 0; id < animator.parameters.count; ++id)
    valid &= is_within(take<float>(bytes));
  const bool has_gap = bytes.size() >= sizeof(detail::Row);
  while (!bytes.empty()) valid &= is_within(take<float>(bytes), 1e17F);
  return valid && (has_gap || header.gap_fade.duration == 0);
}

}  // namespace

AnimatorState::AnimatorState(const Animator& animator, std::pmr::memory_resource* memory)
    : animator_{animator}, rows_(Machine::size_in_rows(animator), memory) {
  Machine{*this}.reset();
}

void AnimatorState::set(ParameterId parameter, float value) noexcept {
  require(!std::isnan(value), "a parameter was set to NaN");
  Machine{*this}.parameter(parameter) = std::clamp(value, -kMaxMagnitude, kMaxMagnitude);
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

void AnimatorState::play(std::size_t layer, std::size_t state, float fade_seconds) noexcept {
  Machine{*this}.start(layer, state, fade_seconds, false);
}

RootMotion AnimatorState::advance(float seconds, Scratch& scratch, EventHandler on_event) noexcept {
  require(seconds >= 0, "an animator's time cannot go backward; restore a copy of its state");
  return Machine{*this}.advance(std::min(seconds, kMaxMagnitude), scratch, on_event);
}

std::span<const std::byte> AnimatorState::bytes() const noexcept {
  return std::as_bytes(std::span{rows_});
}

bool AnimatorState::restore(std::span<const std::byte> saved) noexcept {
  std::span<const std::byte> own = bytes();
  if (saved.size() != own.size() ||
      !is_state_of(data_of(animator_), take<StateHeader>(own).animator_hash, saved))
    return false;
  std::memmove(static_cast<void*>(rows_.data()), saved.data(), saved.size());
  return true;
}

void sample(const AnimatorState& state, Pose& pose, Scratch& scratch) noexcept {
  Machine{state}.sample(0, pose, scratch);
}

}  // namespace tendon
