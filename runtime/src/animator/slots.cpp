#include "animator/machine.hpp"

namespace tendon {
namespace {

float as_seconds(float seconds) { return std::min(positive_part(seconds), kMaxMagnitude); }

bool accept_speed(float& speed) {
  if (!accept_finite("a slot's speed that is not finite was ignored", speed)) return false;
  speed = std::clamp(speed, -kMaxMagnitude, kMaxMagnitude);
  return true;
}

struct Section {
  double from;
  double to;

  [[nodiscard]] bool is_behind(const SlotVoice& voice) const {
    return voice.speed < 0 ? voice.elapsed < from : voice.elapsed > to;
  }
};

/// As `SlotVoice::elapsed` counts. In a clip that repeats, it is the next time that it comes round.
std::optional<Section> find_section(const SlotPlayer& slot, std::string_view name) {
  const format::Clip& clip = data_of(slot.clip);
  for (std::size_t index = 0; index < slot.clip.event_count(); ++index) {
    const Event event = slot.clip.event(index);
    if (event.name != name) continue;
    const double lap = lap_seconds(clip, slot.voice.wrap);
    Section section{event.seconds, std::min(double{event.seconds} + event.duration, lap)};
    if (slot.voice.wrap == Wrap::kClamp || lap == 0) return section;
    const double period = slot.voice.wrap == Wrap::kPingPong ? 2 * lap : lap;
    const double shift =
        period * (slot.voice.speed < 0 ? std::floor((slot.voice.elapsed - section.from) / period)
                                       : std::ceil((slot.voice.elapsed - section.to) / period));
    return Section{section.from + shift, section.to + shift};
  }
  return std::nullopt;
}

// A change that moves the clip's end must not make its weight leap, so the last fade is stretched.
void keep_weight(const SlotPlayer& before, const SlotPlayer& after, SlotVoice& voice) {
  const float left = before.fade_out_left(0);
  const double seconds = after.seconds_to_end();
  if (left > 0 && seconds < kMaxPhase && after.fade_out_left(0) != left)
    voice.fade_out = as_seconds(static_cast<float>(seconds / left));
}

}  // namespace

std::uint64_t hash_of_name(const Clip& clip) {
  const std::string_view name = clip.name();
  return format::hash(std::as_bytes(std::span{name}));
}

std::uint64_t hash_of_content(const Clip& clip) {
  const std::span bytes{reinterpret_cast<const std::byte*>(&data_of(clip)), clip.size_in_bytes()};
  return std::max(format::hash(bytes), ClipIdentity::kUnknown + 1);
}

ClipIdentity Machine::identity_of(const Clip& clip) const {
  ClipIdentity identity{ClipIdentity::kOwn, {}};
  clip.name().copy(identity.name.data(), identity.name.size() - 1);
  const std::size_t count = asset_.clip_count();
  for (std::size_t index = 0; index < count; ++index) {
    if (definition_.own_clip(index) == clip) return identity;
  }
  identity.content_hash = hash_of_content(clip);
  return identity;
}

std::optional<std::size_t> Machine::playing_slot_voice(std::size_t index) const {
  const std::span<const SlotVoice> voices = layer(index).slot;
  const auto found = std::ranges::find(voices, SlotStatus::kPlaying, &SlotVoice::status);
  return found != voices.end() ? std::optional<std::size_t>{found - voices.begin()} : std::nullopt;
}

void Machine::add_ended(const EndedSlot& slot, const Clip& clip) {
  for (std::size_t at = 0; at < header_->ended_count; ++at) {
    if (ended(at).layer != slot.layer || ended(at).name_hash != slot.name_hash ||
        ended_clip(at) != clip)
      continue;
    ended(at).times += slot.times;
    return;
  }
  if (!accept(
          header_->ended_count < EndedSlot::kMost,
          "too many different clips were played in slots at once, and the end of one is lost")) {
    return;
  }
  ended(header_->ended_count) = slot;
  ended_clip(header_->ended_count++) = clip;
}

// With no voice free, the faintest makes way.
std::size_t Machine::take_slot_voice(std::size_t index) {
  LayerState& now = layers_[index];
  const auto worth = [&](std::size_t voice) {
    return now.slot[voice].status == SlotStatus::kFree ? -1 : slot_player(index, voice).weight(0);
  };
  std::size_t chosen = 0;
  for (std::size_t voice = 1; voice < LayerState::kSlotVoices; ++voice) {
    if (worth(voice) < worth(chosen)) chosen = voice;
  }
  const SlotPlayer old = slot_player(index, chosen);
  if (old.voice.status == SlotStatus::kFree) ++now.busy_slot_voices;
  if (old.voice.status == SlotStatus::kInterrupted) {
    add_ended({old.voice.name_hash, notes(index).slot[chosen].clip,
               static_cast<std::uint32_t>(index), 1, old.clip_seconds(0)},
              old.clip);
  }
  return chosen;
}

void Machine::play_slot(std::size_t index, const Slot& slot) {
  require(data_of(slot.clip).key == definition_.key(), "the clip belongs to another skeleton");
  stop_slot(index, slot.fade_in);
  float speed = slot.speed;
  if (!accept_speed(speed)) speed = 1;
  float skipped = accept_finite("a slot's start that is not finite was ignored", slot.start)
                      ? as_seconds(slot.start)
                      : 0;
  if (slot.wrap == Wrap::kClamp) skipped = std::min(skipped, slot.clip.duration());
  const std::size_t voice = take_slot_voice(index);
  slot_clip(index, voice) = slot.clip;
  notes(index).slot[voice] = {0, 0, identity_of(slot.clip)};
  layers_[index].slot[voice] = {.name_hash = hash_of_name(slot.clip),
                                .elapsed = speed < 0 ? slot.clip.duration() - skipped : skipped,
                                .fade = {0, as_seconds(slot.fade_in)},
                                .weight_when_stopped = 0,
                                .fade_out = as_seconds(slot.fade_out),
                                .speed = speed,
                                .wrap = slot.wrap,
                                .status = SlotStatus::kPlaying,
                                .holds = slot.holds,
                                .loops = 0};
}

// Those that were fading out start again from where they are, so that all are gone together.
void Machine::stop_slot(std::size_t index, float fade_seconds) {
  for (std::size_t voice = 0; voice < LayerState::kSlotVoices; ++voice) {
    SlotVoice& slot = layer(index).slot[voice];
    const bool is_on = slot.status == SlotStatus::kPlaying || slot.status == SlotStatus::kHolding;
    const bool would_outlast = slot.fade.duration - slot.fade.elapsed > fade_seconds;
    if (slot.status == SlotStatus::kFree || !(is_on || would_outlast)) continue;
    slot.weight_when_stopped = slot_player(index, voice).weight(0);
    slot.fade = {0, as_seconds(fade_seconds)};
    if (slot.status == SlotStatus::kPlaying) slot.status = SlotStatus::kInterrupted;
    if (slot.status == SlotStatus::kHolding) slot.status = SlotStatus::kFadingOut;
  }
}

void Machine::set_slot_speed(std::size_t index, float speed) {
  const std::optional<std::size_t> voice = playing_slot_voice(index);
  if (!voice || !accept_speed(speed)) return;
  const SlotPlayer before = slot_player(index, *voice);
  SlotVoice& slot = layers_[index].slot[*voice];
  slot.speed = speed;
  if (speed != 0 && Section{before.loop_from, before.loop_to}.is_behind(slot)) slot.loops = 0;
  keep_weight(before, slot_player(index, *voice), slot);
}

bool Machine::jump_slot(std::size_t index, std::string_view name, float fade_seconds) {
  const std::optional<std::size_t> old = playing_slot_voice(index);
  if (!old) return false;
  const SlotPlayer before = slot_player(index, *old);
  const std::optional<Section> section = find_section(before, name);
  if (!section) return false;
  std::size_t voice = *old;
  SlotVoice after = before.voice;
  after.elapsed = after.speed < 0 ? section->to : section->from;
  after.loops = 0;
  if (fade_seconds > 0) {
    const SlotNotes kept = notes(index).slot[voice];
    stop_slot(index, fade_seconds);
    layers_[index].slot[voice].status = SlotStatus::kFadingOut;  // The clip has not ended.
    voice = take_slot_voice(index);
    slot_clip(index, voice) = before.clip;
    notes(index).slot[voice] = kept;
    after.fade = {0, as_seconds(fade_seconds)};
  }
  layers_[index].slot[voice] = after;
  return true;
}

bool Machine::loop_slot(std::size_t index, std::string_view name) {
  const std::optional<std::size_t> voice = playing_slot_voice(index);
  if (!voice) return false;
  const SlotPlayer before = slot_player(index, *voice);
  SlotVoice& slot = layers_[index].slot[*voice];
  if (name.empty()) {
    slot.loops = 0;
    keep_weight(before, slot_player(index, *voice), slot);
    return true;
  }
  const std::optional<Section> section = find_section(before, name);
  if (!section || !(section->from < section->to) || section->is_behind(slot)) return false;
  slot.loops = 1;
  notes(index).slot[*voice].loop_from = section->from;
  notes(index).slot[*voice].loop_to = section->to;
  return true;
}

Playback Machine::slot(std::size_t index) const {
  const std::optional<std::size_t> voice = playing_slot_voice(index);
  if (!voice) return {};
  const SlotVoice& slot = layers_[index].slot[*voice];
  return {slot_clip(index, *voice), slot.wrap, slot.speed, slot.elapsed};
}

}  // namespace tendon
