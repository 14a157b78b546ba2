#include "animator/machine.hpp"
#include "animator/save.hpp"
#include "blob/pose_layout.hpp"

namespace tendon {
namespace {

template <class Value>
Value read_next(std::span<const std::byte>& bytes) {
  Value value;
  std::memcpy(&value, bytes.data(), sizeof value);
  bytes = bytes.subspan(sizeof value);
  return value;
}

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
    valid &=
        is_sound(migrated(read_next<FormerLayer>(left)), definition_.layer(index).states.count, 0);
  if (!valid || !are_sound_floats(left, parameters)) return false;

  reset();
  header_->gap.fade = header.gap_fade;
  left = saved.subspan(sizeof header);
  for (std::size_t index = 0; index < layers; ++index)
    layers_[index] = migrated(read_next<FormerLayer>(left));
  for (std::size_t id = 0; id < parameters; ++id) put(id, read_next<float>(left));
  if (gap_bytes == 0) return true;
  std::memcpy(gap_, &saved[gap_start], gap_bytes);
  if (is_reordered)
    reorder_gap(saved.subspan(gap_start), extras->former_ids.span(), definition_.key(), gap_);
  return true;
}

}  // namespace tendon
