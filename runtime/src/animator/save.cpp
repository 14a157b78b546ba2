#include "animator/save.hpp"

#include "blob/validate.hpp"
#include "kernels/mix.hpp"

namespace tendon {
namespace {

using format::is_within;

bool is_share(float value) { return value >= 0 && value <= 1; }

bool is_mask(std::size_t mask, std::size_t count) {
  return mask == format::kNone || mask < std::min<std::size_t>(count, format::kNone);
}

bool is_sound_slot(const SlotVoice& slot) {
  return std::abs(slot.elapsed) <= kMaxPhase && is_sound(slot.fade) &&
         is_share(slot.weight_when_stopped) && slot.fade_out >= 0 && is_within(slot.fade_out) &&
         is_within(slot.speed) && slot.wrap <= Wrap::kPingPong &&
         slot.status <= SlotStatus::kHolding;
}

}  // namespace

bool is_sound(const Fade& fade) {
  return fade.elapsed >= 0 && fade.elapsed <= fade.duration && is_within(fade.duration);
}

bool is_sound(const LayerState& layer, std::size_t state_count, std::size_t mask_count) {
  const auto is_sound_voice = [&](const Voice& voice) {
    const auto is_near = [](const glm::vec2& at) { return is_within(at.x) && is_within(at.y); };
    return std::abs(voice.phase) <= kMaxPhase && is_share(voice.weight) &&
           is_share(voice.fade_done) && voice.state < state_count &&
           is_mask(voice.fade_mask, mask_count) && std::ranges::all_of(voice.positions, is_near);
  };
  const auto is_busy = [](const SlotVoice& slot) { return slot.status != SlotStatus::kFree; };
  return layer.voice_count >= 1 && layer.voice_count <= LayerState::kMaxVoices &&
         is_sound(layer.fade) && is_sound(layer.transition) && layer.cycles_played >= 0 &&
         (layer.left_state <= state_count || layer.left_state == format::kNone) &&
         std::ranges::all_of(std::span{layer.voices}.first(layer.voice_count), is_sound_voice) &&
         std::ranges::all_of(layer.slot, is_sound_slot) &&
         std::ranges::count_if(layer.slot, is_busy) == layer.busy_slot_voices;
}

bool are_sound_floats(std::span<const std::byte> bytes, std::size_t parameters) {
  bool valid = true;
  for (std::size_t id = 0; id < bytes.size() / sizeof(float); ++id) {
    float value = 0;
    std::memcpy(&value, &bytes[id * sizeof value], sizeof value);
    valid &= is_within(value, id < parameters ? kMaxMagnitude : kernels::kLargestGap);
  }
  return valid;
}

std::optional<Save> Save::read(std::span<const std::byte> saved, std::span<const std::byte> own) {
  if (saved.size() < StateShape::kRow) return std::nullopt;
  const auto shape_in = [](std::span<const std::byte> bytes) {
    return value_at<StateShape>(bytes, bytes.size() - sizeof(StateShape));
  };
  const StateShape own_shape = shape_in(own);
  const bool has_signature =
      std::ranges::equal(saved.first(sizeof(std::uint64_t)), own.first(sizeof(std::uint64_t)));
  Save save;
  save.bytes_ = saved;
  save.named_ = has_signature && saved.size() == own_shape.notes_at(0) ? own : saved;
  save.shape_ = shape_in(save.named_);
  if (save.shape_.magic != StateShape::kMagic || save.shape_.size() != save.named_.size() ||
      !save.is_sound())
    return std::nullopt;
  save.is_same_animator_ = has_signature && save.shape_ == own_shape &&
                           std::ranges::equal(save.named_.subspan(own_shape.name_end_at(0)),
                                              own.subspan(own_shape.name_end_at(0)));
  for (std::size_t index = 0; save.is_same_animator_ && index < own_shape.layers; ++index) {
    if (save.state_count(index) != value_at<LayerNotes>(own, own_shape.notes_at(index)).state_count)
      return std::nullopt;
  }
  return save;
}

LayerNotes Save::notes(std::size_t index) const {
  if (has_notes()) return at<LayerNotes>(shape_.notes_at(index));
  LayerNotes notes{
      LayerNotes::kNoTransition, static_cast<std::uint32_t>(state_count(index)), {}, 0, {}};
  for (SlotNotes& slot : notes.slot) slot.clip.content_hash = ClipIdentity::kUnknown;
  return notes;
}

std::optional<float> Save::pending(std::size_t id) const {
  const float value = has_notes() ? at<float>(shape_.pending_at(id)) : kNothingPending;
  return value != kNothingPending ? std::optional{value} : std::nullopt;
}

std::span<const std::byte> Save::gap() const {
  return bytes_.subspan(shape_.gap_at(), shape_.matching_at() - shape_.gap_at());
}

std::span<const std::byte> Save::matching() const {
  return bytes_.subspan(shape_.matching_at(), shape_.notes_at(0) - shape_.matching_at());
}

std::string_view Save::slot_name(std::size_t index, std::size_t voice) const {
  if (!has_notes()) return "";
  return reinterpret_cast<const char*>(
      &bytes_[shape_.notes_at(index) + offsetof(LayerNotes, slot) + voice * sizeof(SlotNotes) +
              offsetof(SlotNotes, clip) + offsetof(ClipIdentity, name)]);
}

std::size_t Save::state_count(std::size_t index) const {
  return value_at<std::uint32_t>(named_,
                                 shape_.notes_at(index) + offsetof(LayerNotes, state_count));
}

std::string_view Save::name(std::size_t index) const {
  const auto end_of = [&](std::size_t at) {
    return value_at<std::uint32_t>(named_, shape_.name_end_at(at));
  };
  const std::size_t start = index > 0 ? end_of(index - 1) : 0;
  return {reinterpret_cast<const char*>(&named_[shape_.text_at() + start]),
          end_of(index) - start - 1};
}

std::size_t Save::first_name_of(std::size_t layer) const {
  std::size_t first = shape_.parameters + shape_.masks;
  for (std::size_t before = 0; before < layer; ++before) first += 1 + state_count(before);
  return first;
}

bool Save::has_sound_names() const {
  std::uint64_t count = std::uint64_t{shape_.parameters} + shape_.masks;
  for (std::size_t index = 0; index < shape_.layers; ++index) {
    if (state_count(index) > kMaxAnimatorParts) return false;
    count += 1 + state_count(index);
  }
  std::uint32_t start = 0;
  for (std::size_t index = 0; index < shape_.names; ++index) {
    const auto end = value_at<std::uint32_t>(named_, shape_.name_end_at(index));
    if (end <= start || end > shape_.text_bytes ||
        named_[shape_.text_at() + end - 1] != std::byte{0})
      return false;
    start = end;
  }
  return count == shape_.names;
}

bool Save::has_sound_notes() const {
  const std::size_t ended_count = header().ended_count;
  bool valid = ended_count <= (has_notes() ? EndedSlot::kMost : 0);
  for (std::size_t index = 0; valid && index < ended_count; ++index) {
    constexpr std::uint32_t kMostTimes = 1 << 16;
    const EndedSlot slot = ended(index);
    valid = slot.layer < shape_.layers && slot.times <= kMostTimes && slot.clip.name.back() == 0 &&
            std::abs(slot.seconds) <= kMaxMagnitude;
  }
  for (std::size_t index = 0; index < shape_.layers; ++index) {
    const LayerState state = layer(index);
    const LayerNotes of_layer = notes(index);
    valid &= is_within(of_layer.carried.x) && is_within(of_layer.carried.y) &&
             is_within(of_layer.carried.z);
    for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
      const auto& [from, to, clip] = of_layer.slot[voice];
      valid &= clip.name.back() == 0 && (state.slot[voice].loops == 0 ||
                                         (-kMaxPhase <= from && from < to && to <= kMaxPhase));
    }
  }
  for (std::size_t id = 0; id < shape_.parameters; ++id)
    valid &= is_within(pending(id).value_or(0));
  return valid;
}

bool Save::is_sound() const {
  const auto [signature, root_gap, gap_mask, ended_count] = header();
  const glm::vec3& velocity = root_gap.velocity.translation;
  bool valid = has_sound_names() && has_sound_notes() && tendon::is_sound(root_gap.fade) &&
               (shape_.gap_rows != 0 || root_gap.fade.duration == 0) && is_within(velocity.x) &&
               is_within(velocity.y) && is_within(velocity.z) && is_within(root_gap.velocity.yaw) &&
               is_mask(gap_mask, shape_.masks);
  for (std::size_t index = 0; valid && index < shape_.layers; ++index)
    valid = tendon::is_sound(layer(index), state_count(index), shape_.masks);
  const StateShape::Offset floats = shape_.parameter_at(0);
  return valid &&
         are_sound_floats(bytes_.subspan(floats, shape_.matching_at() - floats), shape_.parameters);
}

}  // namespace tendon
