#include "animator/machine.hpp"
#include "animator/rhythm.hpp"
#include "core/mixer.hpp"
#include "play/gap.hpp"

namespace tendon {
namespace {

/// Seconds over which velocities are measured.
constexpr float kLookAhead = 1.0F / 120;

// With no room for another voice, the lightest goes; repeated interruptions leave it next to
// nothing.
void freeze_voices(LayerState& layer) {
  const std::span voices = std::span{layer.voices}.first(layer.voice_count);
  if (voices.empty()) return;
  for (std::size_t voice = 0; voice < voices.size(); ++voice)
    voices[voice].weight = layer.share_of(voice, eased(layer.fade.done()));
  voices.back().fade_done = layer.fade.done();
  if (voices.size() == LayerState::kMaxVoices)
    std::ranges::min_element(voices, {}, &Voice::weight)->weight = 0;
  const auto end = std::remove_if(voices.begin(), voices.end(),
                                  [](const Voice& voice) { return voice.weight == 0; });
  layer.voice_count = end - voices.begin();
  float total = 0;
  for (const Voice& voice : voices.first(layer.voice_count)) total += voice.weight;
  for (Voice& voice : voices.first(layer.voice_count)) voice.weight /= total;
}

bool holds(const format::Condition& condition, float value) {
  const float bound = condition.value;
  const std::array results{(value < bound),  (value <= bound), (value == bound),
                           (value != bound), (value >= bound), (value > bound)};
  return results[static_cast<std::size_t>(condition.comparison)];
}

// A blend space counts its phase from its first marker, but a clip alone from its start.
double phase_of_first_marker(std::span<const WeightedClip> clips) {
  if (clips.size() != 1 || clips[0].clip.marker_count() == 0 || clips[0].clip.duration() == 0)
    return 0;
  return clips[0].clip.marker(0).seconds / lap_seconds(data_of(clips[0].clip), clips[0].wrap);
}

/// Starts `voice` at the like place of its cycle: by markers of the same name, or else by the
/// phase.
void match_phase(double phase, std::span<const WeightedClip> from, std::span<const WeightedClip> to,
                 Voice& voice) {
  const Rhythm old_rhythm{from};
  const Rhythm new_rhythm{to};
  if (old_rhythm.has_markers() && new_rhythm.has_markers()) {
    if (const auto beat = new_rhythm.beat_like(old_rhythm, old_rhythm.beat_at(phase))) {
      voice.phase = new_rhythm.phase_at(*beat);
      voice.phase -= std::floor(voice.phase);
      voice.keeps_step = 1;
      return;
    }
  }
  const double shifted = phase + phase_of_first_marker(to) - phase_of_first_marker(from);
  voice.phase = is_clamped(from) ? std::clamp(phase, 0.0, 1.0) : shifted - std::floor(shifted);
}

}  // namespace

void Machine::start(std::size_t index, std::size_t state, float fade_seconds,
                    const format::Transition* transition) {
  LayerState& now = layer(index);
  require(state < definition_.layer(index).states.count, "the layer has no such state");
  Voice voice{};
  voice.weight = 1;
  voice.state = static_cast<std::uint16_t>(state);
  voice.fade_mask =
      transition != nullptr ? definition_.fade_mask(index, *transition) : format::kNone;
  follow_parameters(index, voice);
  ClipStorage<2 * kMaxStateClips> storage;
  const Playing next = playing(index, voice, storage.clips);
  voice.phase = next.speed < 0 ? 1 : 0;
  if (transition != nullptr && transition->keep_phase != 0) {
    const Playing old = playing(index, now.current(), storage.clips + next.clips.size());
    match_phase(now.current().phase, old.clips, next.clips, voice);
  }

  // One that is still fading out goes on from where it is.
  if (definition_.is_matching(index, state) && now.voice_count > 0 && !matching_share(index, 0))
    matching().restart(root_velocity(-kLookAhead).translation);

  const bool is_inertial = transition != nullptr && transition->inertial != 0;
  if (!(fade_seconds > 0) || is_inertial) now.voice_count = 0;
  freeze_voices(now);
  now.voices[now.voice_count++] = voice;
  now.cycles_played = 0;
  now.fades_as_in_1_0 = 0;
  now.transition = {0, std::min(positive_part(fade_seconds), kMaxMagnitude)};
  now.fade = now.voice_count > 1 ? now.transition : Fade{};
}

bool Machine::applies(const format::Transition& transition, const LayerState& layer) const {
  const std::uint32_t state = layer.current().state;
  const bool leaves_here =
      transition.from == format::kNone ? transition.to != state : transition.from == state;
  return leaves_here &&
         std::ranges::all_of(transition.conditions, [&](const format::Condition& condition) {
           return holds(condition, parameters_[condition.parameter]);
         });
}

void Machine::take_due_transition(std::size_t index, Scratch& scratch) {
  // A state that is right at its moment leaves as a timed one does, reporting the events there.
  constexpr double kRounding = 1e-9;
  const LayerState& now = layers_[index];
  for (const format::Transition& transition : definition_.layer(index).transitions) {
    const bool has_played =
        transition.after_cycles <= 0 || now.cycles_played > transition.after_cycles + kRounding;
    if (has_played && applies(transition, now)) return take(index, transition, scratch);
  }
}

Machine::Timed Machine::next_timed_transition(double within_seconds) const {
  Timed next{.seconds = within_seconds};
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
    const LayerState& now = layers_[index];
    for (const format::Transition& transition : definition_.layer(index).transitions) {
      if (transition.after_cycles <= 0 || !applies(transition, now)) continue;
      ClipStorage<kMaxStateClips> storage;
      const auto [clips, speed] = playing(index, now.current(), storage.clips);
      if (speed == 0) continue;
      const double cycles = std::max(transition.after_cycles - now.cycles_played, 0.0);
      const double from = now.current().phase;
      const double seconds =
          Beats{clips}.seconds_between(clips, from, from + std::copysign(cycles, speed)) /
          std::abs(speed);
      if (seconds < next.seconds) next = {index, &transition, seconds};
    }
  }
  return next;
}

// The gap is measured on the final pose, so it hides whatever was fading in any layer as well.
void Machine::take(std::size_t index, const format::Transition& transition, Scratch& scratch) {
  const auto change = [&] { start(index, transition.to, transition.duration, &transition); };
  if (transition.inertial == 0) return change();
  Cut{transition.duration, kLookAhead, kGapPoses, gap_, header_->gap}.hide(
      scratch, [&](float ahead, Pose& pose) { sample(ahead, pose, scratch); },
      [&](float seconds) { return root_velocity(seconds); }, change);
  header_->gap_mask = definition_.fade_mask(index, transition);
}

}  // namespace tendon
