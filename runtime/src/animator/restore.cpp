// A save is checked in full before any of it is taken.

#include <utility>

#include "animator/machine.hpp"
#include "animator/save.hpp"

namespace tendon {
namespace {

std::optional<std::size_t> find_layer(const Save& save, std::string_view name, std::size_t likely) {
  if (save.is_same_animator()) return likely;
  for (std::size_t index = 0; index < save.shape().layers; ++index) {
    if (save.layer_name(index) == name) return index;
  }
  return std::nullopt;
}

std::optional<std::size_t> find_layer(const Animator& animator, std::string_view name) {
  for (std::size_t index = 0; index < animator.layer_count(); ++index) {
    if (animator.layer_name(index) == name) return index;
  }
  return std::nullopt;
}

// Without its mask, a fade takes all joints alike.
std::uint16_t find_mask(const Save& save, std::size_t saved, const Asset& asset) {
  if (saved == format::kNone || save.is_same_animator()) return saved;
  for (std::size_t mask = 0; mask < std::min<std::size_t>(asset.mask_count(), format::kNone);
       ++mask) {
    if (asset.mask(mask).name == save.mask_name(saved)) return mask;
  }
  return format::kNone;
}

void report(EventHandler on_loss, EventKind kind, std::string_view name, std::size_t layer = 0) {
  if (on_loss) on_loss({.name = name, .layer = static_cast<std::uint32_t>(layer), .kind = kind});
}

/// Keeps the proportions of the voices that fade out, after some have been dropped.
void share_out_again(LayerState& layer) {
  const std::span fading = std::span{layer.voices}.first(layer.voice_count - 1);
  float total = 0;
  for (const Voice& voice : fading) total += voice.weight;
  for (Voice& voice : fading) voice.weight /= total;
  if (total > 0) return;
  layer.voices[0] = layer.current();
  layer.voice_count = 1;
  layer.fade = {};
}

}  // namespace

// A patch leaves more than half of the states and parameters. The skeleton counts as one more.
bool Machine::is_related(const Save& save) const {
  const Animator& animator = state_.animator();
  std::size_t saved = 1 + save.shape().parameters;
  std::size_t found = save.shape().skeleton_hash == shape().skeleton_hash ? 1 : 0;
  for (std::size_t id = 0; id < save.shape().parameters; ++id)
    found += animator.find_parameter(save.parameter_name(id)) ? 1 : 0;
  std::size_t states = 0;
  for (std::size_t layer = 0; layer < save.shape().layers; ++layer) {
    saved += save.state_count(layer);
    const std::optional<std::size_t> index = find_layer(animator, save.layer_name(layer));
    for (std::size_t state = 0; index && state < save.state_count(layer); ++state)
      states += animator.find_state(*index, save.state_name(layer, state)) ? 1 : 0;
  }
  return states > 0 && 2 * (found + states) > saved;
}

bool Machine::restore(std::span<const std::byte> saved, EventHandler on_loss) {
  if (saved.data() == bytes_.data()) return saved.size() == bytes_.size();
  const std::optional<Save> save = Save::read(saved, bytes_);
  if (!save) return restore_from_1_0(saved);
  if (save->is_same_animator() ? definition_.database() && !fits_matching(*save)
                               : !is_related(*save))
    return false;

  restore_parameters(*save, on_loss);
  restore_ended(*save);
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
    const auto from = find_layer(*save, text(definition_.layer(index).name), index);
    from ? restore_layer(*save, *from, index, on_loss) : reset_layer(index);
  }
  restore_motion(*save);
  for (std::size_t layer = 0; !save->is_same_animator() && layer < save->shape().layers; ++layer) {
    if (!find_layer(state_.animator(), save->layer_name(layer)))
      report(on_loss, EventKind::kLayerLost, save->layer_name(layer));
  }
  return true;
}

void Machine::restore_parameters(const Save& save, EventHandler on_loss) {
  for (ParameterId id = 0; id < definition_.data().parameters.count; ++id)
    put(id, definition_.data().parameters[id].initial);
  for (ParameterId from = 0; from < save.shape().parameters; ++from) {
    const std::optional<ParameterId> id =
        save.is_same_animator() ? from
                                : state_.animator().find_parameter(save.parameter_name(from));
    if (!id) {
      report(on_loss, EventKind::kParameterLost, save.parameter_name(from));
      continue;
    }
    put(*id, save.parameter(from));
    const float seconds = definition_.seconds_of(*id);
    if (const std::optional<float> waiting = save.pending(from); waiting && seconds > 0)
      pending(*id) = definition_.is_trigger(*id) ? std::clamp(*waiting, 0.0F, seconds) : *waiting;
  }
}

void Machine::restore_ended(const Save& save) {
  std::array<Clip, EndedSlot::kMost> before;
  std::swap_ranges(before.begin(), before.end(), &ended_clip(0));
  header_->ended_count = 0;
  for (std::size_t at = 0; at < save.header().ended_count; ++at) {
    EndedSlot slot = save.ended(at);
    const std::optional<std::size_t> index =
        find_layer(state_.animator(), save.layer_name(slot.layer));
    if (!index) continue;
    slot.layer = *index;
    add_ended(slot, find_clip(slot.name_hash, slot.clip, before));
  }
}

void Machine::restore_layer(const Save& save, std::size_t saved, std::size_t index,
                            EventHandler on_loss) {
  const auto find_state = [&](std::size_t state) {
    return save.is_same_animator()
               ? state
               : state_.animator().find_state(index, save.state_name(saved, state));
  };
  const LayerState old = save.layer(saved);
  LayerState& now = layers_[index] = old;
  now.voice_count = 0;
  for (Voice voice : std::span{old.voices}.first(old.voice_count)) {
    const std::optional<std::size_t> state = find_state(voice.state);
    if (!state) {
      report(on_loss, EventKind::kStateLost, save.state_name(saved, voice.state), index);
      continue;
    }
    voice.state = *state;
    voice.fade_mask = find_mask(save, voice.fade_mask, asset_);
    if (!save.is_same_animator()) follow_parameters(index, voice);
    now.voices[now.voice_count++] = voice;
  }
  if (old.left_state != 0 && old.left_state != format::kNone) {
    const std::optional<std::size_t> left = find_state(old.left_state - 1);
    now.left_state = left ? *left + 1 : format::kNone;
  }
  notes(index).carried = save.notes(saved).carried;
  const std::uint32_t transition = save.notes(saved).transition;
  notes(index).transition =
      save.is_same_animator() && transition < definition_.layer(index).transitions.count
          ? transition
          : LayerNotes::kNoTransition;
  if (!find_state(old.current().state)) {
    now.voice_count = 0;
    start(index, 0, 0);
  } else if (now.voice_count < old.voice_count) {
    share_out_again(now);
  }
  restore_slot(save, saved, index, on_loss);
}

void Machine::restore_slot(const Save& save, std::size_t saved, std::size_t index,
                           EventHandler on_loss) {
  std::array<Clip, LayerState::kSlotVoices> before;
  std::swap_ranges(before.begin(), before.end(), &slot_clip(index, 0));
  notes(index).slot = save.notes(saved).slot;
  for (std::size_t voice = 0; voice < before.size(); ++voice) {
    const SlotVoice slot = layers_[index].slot[voice];
    if (slot.status == SlotStatus::kFree) continue;
    ClipIdentity& identity = notes(index).slot[voice].clip;
    if (const Clip clip = find_clip(slot.name_hash, identity, before)) {
      slot_clip(index, voice) = clip;
      if (identity.content_hash == ClipIdentity::kUnknown) identity = identity_of(clip);
      continue;
    }
    if (slot.status == SlotStatus::kPlaying || slot.status == SlotStatus::kInterrupted)
      add_ended({slot.name_hash, identity, static_cast<std::uint32_t>(index), 1, 0}, {});
    free_slot_voice(index, voice);
    if (slot.status == SlotStatus::kPlaying || slot.status == SlotStatus::kHolding)
      report(on_loss, EventKind::kSlotLost, save.slot_name(saved, voice), index);
  }
}

Clip Machine::find_clip(std::uint64_t name_hash, const ClipIdentity& identity,
                        std::span<const Clip> at_hand) const {
  const bool is_own = identity.content_hash == ClipIdentity::kOwn;
  const auto is_it = [&](const Clip& clip) {
    return clip && hash_of_name(clip) == name_hash &&
           (identity.content_hash <= ClipIdentity::kUnknown ||
            hash_of_content(clip) == identity.content_hash);
  };
  for (const std::span<const Clip> clips : {at_hand, std::span<const Clip>{state_.slot_clips_}}) {
    const auto found = is_own ? clips.end() : std::ranges::find_if(clips, is_it);
    if (found != clips.end()) return *found;
  }
  const std::size_t count = asset_.clip_count();
  for (std::size_t index = 0; index < count; ++index) {
    const Clip clip = is_own ? definition_.own_clip(index) : definition_.clip(index);
    if (is_it(clip)) return clip;
  }
  return {};
}

bool Machine::fits_matching(const Save& save) const {
  const std::span<const std::byte> bytes = save.matching();
  if (save.shape().skeleton_hash != shape().skeleton_hash ||
      save.shape().database_hash != shape().database_hash ||
      save.shape().matching_rows != shape().matching_rows) {
    return false;
  }
  MatchState state;
  std::memcpy(&state, bytes.data(), sizeof state);
  return matching().is_valid(state) && are_sound_floats(bytes.subspan(sizeof state), 0);
}

// An inertial transition ends at once if the skeleton has changed, and motion matching starts
// afresh if that or its database has.
void Machine::restore_motion(const Save& save) {
  const bool has_gap = save.shape().skeleton_hash == shape().skeleton_hash &&
                       save.shape().gap_rows == shape().gap_rows;
  header_->gap = has_gap ? save.header().gap : RootGap{};
  header_->gap_mask = find_mask(save, save.header().gap_mask, asset_);
  if (has_gap) std::ranges::copy(save.gap(), &bytes_[shape().gap_at()]);
  if (!definition_.database()) return;
  if (fits_matching(save)) {
    std::ranges::copy(save.matching(), &bytes_[shape().matching_at()]);
  } else {
    matching().reset();
  }
}

}  // namespace tendon
