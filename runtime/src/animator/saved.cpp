// Saved bytes are checked in full before any is taken. They need not be aligned.

#include <cstring>

#include "animator/machine.hpp"
#include "blob/pose_layout.hpp"
#include "blob/validate.hpp"
#include "core/access.hpp"
#include "play/gap.hpp"

namespace tendon {
namespace {

using format::is_within;

template <class Value>
Value read_next(std::span<const std::byte>& bytes) {
  Value value;
  std::memcpy(&value, bytes.data(), sizeof value);
  bytes = bytes.subspan(sizeof value);
  return value;
}

bool is_sound(const Fade& fade) {
  return fade.elapsed >= 0 && fade.elapsed <= fade.duration && is_within(fade.duration);
}

bool is_share(float value) { return value >= 0 && value <= 1; }

bool is_sound(const SlotVoice& slot) {
  return std::abs(slot.elapsed) <= kMaxPhase && is_sound(slot.fade) &&
         is_share(slot.weight_when_stopped) && slot.fade_out >= 0 && is_within(slot.fade_out) &&
         is_within(slot.speed) && slot.wrap <= Wrap::kPingPong &&
         slot.status <= SlotStatus::kFadingOut;
}

/// What follows the layers: the parameters, padding, and the gap.
bool are_sound_floats(std::span<const std::byte> bytes, std::size_t parameters) {
  constexpr float kLargestGap = 1e17F;
  bool valid = true;
  for (std::size_t id = 0; !bytes.empty(); ++id)
    valid &= is_within(read_next<float>(bytes), id < parameters ? kMaxMagnitude : kLargestGap);
  return valid;
}

// --- What release 1.0 wrote ---

struct FormerHeader {
  std::uint64_t animator_hash;
  Fade gap_fade;
};

struct FormerVoice {
  double phase;
  float weight;
  std::uint16_t state;
  std::uint16_t reporter;
  glm::vec2 position;
};

struct FormerLayer {
  std::array<FormerVoice, 8> voices;
  std::uint64_t voice_count;
  double cycles_played;
  Fade fade;
};

LayerState migrated(const FormerLayer& former) {
  LayerState layer{};
  for (std::size_t index = 0; index < former.voices.size(); ++index) {
    const auto& [phase, weight, state, reporter, position] = former.voices[index];
    layer.voices[index] = {phase, weight, state, reporter, {position}, format::kNone, 0, 1};
  }
  layer.voice_count = std::min<std::uint64_t>(former.voice_count, LayerState::kMaxVoices + 1);
  layer.fades_as_in_1_0 = 1;
  layer.cycles_played = former.cycles_played;
  layer.fade = layer.transition = former.fade;
  return layer;
}

void reorder_gap(std::span<const std::byte> former, std::span<const std::uint16_t> former_ids,
                 const format::SkeletonKey& key, float* gap) {
  for (const std::size_t start : {std::size_t{0}, pose_size(key)}) {
    for (std::size_t joint = 0; joint < former_ids.size(); ++joint) {
      for (std::size_t row = start; row < start + format::kPoseBlock; row += format::kLanes) {
        std::memcpy(&gap[row + pose_offset(joint)],
                    &former[(row + pose_offset(former_ids[joint])) * sizeof(float)], sizeof(float));
      }
    }
  }
}

}  // namespace

bool Machine::is_valid(const LayerState& layer, std::size_t index) const {
  const auto is_valid_voice = [&](const Voice& voice) {
    const auto is_near = [](const glm::vec2& at) { return is_within(at.x) && is_within(at.y); };
    return std::abs(voice.phase) <= kMaxPhase && is_share(voice.weight) &&
           is_share(voice.fade_done) && voice.state < definition_.layer(index).states.count &&
           (voice.fade_mask == format::kNone || voice.fade_mask < asset_.mask_count()) &&
           std::ranges::all_of(voice.positions, is_near);
  };
  const auto is_busy = [](const SlotVoice& slot) { return slot.status != SlotStatus::kFree; };
  return layer.voice_count >= 1 && layer.voice_count <= LayerState::kMaxVoices &&
         is_sound(layer.fade) && is_sound(layer.transition) && layer.cycles_played >= 0 &&
         std::ranges::all_of(std::span{layer.voices}.first(layer.voice_count), is_valid_voice) &&
         std::ranges::all_of(layer.slot, [](const SlotVoice& slot) { return is_sound(slot); }) &&
         std::ranges::count_if(layer.slot, is_busy) == layer.busy_slot_voices;
}

bool Machine::restore(std::span<const std::byte> saved) {
  return restore_current(saved) || restore_from_1_0(saved);
}

bool Machine::restore_current(std::span<const std::byte> saved) {
  if (saved.size() != bytes_.size()) return false;
  std::span<const std::byte> left = saved;
  const auto header = read_next<StateHeader>(left);
  const glm::vec3& velocity = header.gap.velocity.translation;
  bool valid = header.signature == header_->signature && is_sound(header.gap.fade) &&
               (definition_.has_inertia() || header.gap.fade.duration == 0) &&
               is_within(velocity.x) && is_within(velocity.y) && is_within(velocity.z) &&
               is_within(header.gap.velocity.yaw) &&
               (header.gap_mask == format::kNone ||
                header.gap_mask < std::min<std::size_t>(asset_.mask_count(), format::kNone));
  for (std::size_t index = 0; index < definition_.layer_count(); ++index)
    valid &= is_valid(read_next<LayerState>(left), index);
  std::span<const std::byte> matched = saved.subspan(matching_offset());
  left = left.first(left.size() - matched.size());
  if (!matched.empty()) valid &= matching().is_valid(read_next<MatchState>(matched));
  if (!valid || !are_sound_floats(left, definition_.data().parameters.count) ||
      !are_sound_floats(matched, 0)) {
    return false;
  }

  std::memmove(bytes_.data(), saved.data(), saved.size());
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) find_slot_clips(index);
  return true;
}

void Machine::find_slot_clips(std::size_t index) {
  std::array<Clip, LayerState::kSlotVoices> before;
  std::swap_ranges(before.begin(), before.end(), &slot_clip(index, 0));
  for (std::size_t voice = 0; voice < before.size(); ++voice) {
    SlotVoice& slot = layers_[index].slot[voice];
    if (slot.status == SlotStatus::kFree) continue;
    Clip& found = slot_clip(index, voice);
    const auto consider = [&](const Clip& clip) {
      if (!found && clip && hash_of_name(clip) == slot.name_hash) found = clip;
    };
    consider(before[voice]);
    for (const Clip& clip : before) consider(clip);
    for (std::size_t clip = 0; clip < asset_.clip_count(); ++clip) consider(definition_.clip(clip));
    if (found) continue;
    slot.fade = {};
    if (slot.status == SlotStatus::kPlaying) slot.status = SlotStatus::kInterrupted;
  }
}

bool Machine::restore_from_1_0(std::span<const std::byte> saved) {
  const std::size_t layers = definition_.layer_count();
  const std::size_t parameters = definition_.data().parameters.count;
  const std::size_t gap_bytes =
      definition_.has_inertia() ? gap_size(definition_.key()) * sizeof(float) : 0;
  const std::size_t head =
      sizeof(FormerHeader) + layers * sizeof(FormerLayer) + parameters * sizeof(float);
  const std::size_t gap_start = format::blocks_for(head / sizeof(float)) * sizeof(detail::Row);
  if (saved.size() != gap_start + gap_bytes || definition_.key() != definition_.data().key)
    return false;

  std::span<const std::byte> left = saved;
  const auto header = read_next<FormerHeader>(left);
  const format::AnimatorExtras* extras = definition_.extras();
  const bool is_reordered = extras != nullptr && extras->former_ids.count != 0 &&
                            header.animator_hash == extras->former_hash;
  bool valid = (is_reordered || header.animator_hash == definition_.hash()) &&
               is_sound(header.gap_fade) && (gap_bytes != 0 || header.gap_fade.duration == 0);
  for (std::size_t index = 0; index < layers; ++index)
    valid &= is_valid(migrated(read_next<FormerLayer>(left)), index);
  if (!valid || !are_sound_floats(left, parameters)) return false;

  reset();
  header_->gap.fade = header.gap_fade;
  left = saved.subspan(sizeof header);
  for (std::size_t index = 0; index < layers; ++index) {
    layers_[index] = migrated(read_next<FormerLayer>(left));
    find_slot_clips(index);
  }
  for (std::size_t id = 0; id < parameters; ++id) parameters_[id] = read_next<float>(left);
  if (gap_bytes == 0) return true;
  std::memcpy(gap_, &saved[gap_start], gap_bytes);
  if (is_reordered)
    reorder_gap(saved.subspan(gap_start), extras->former_ids.span(), definition_.key(), gap_);
  return true;
}

}  // namespace tendon
