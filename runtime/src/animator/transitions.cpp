#include "animator/machine.hpp"
#include "animator/rhythm.hpp"
#include "core/mixer.hpp"
#include "play/gap.hpp"

namespace tendon {
namespace {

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

bool is_locked(const LayerState& layer) {
  return layer.is_uninterruptible != 0 && layer.transition.is_running();
}

// A state that is right at its moment leaves as a timed one does, reporting the events there.
bool has_played(const LayerState& layer, const format::Transition& transition) {
  constexpr double kRounding = 1e-9;
  return transition.after_cycles <= 0 || layer.cycles_played > transition.after_cycles + kRounding;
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
  const format::TransitionTiming timing =
      transition != nullptr ? definition_.timing(index, *transition) : format::TransitionTiming{};
  voice.phase = next.speed < 0 ? 1.0 - timing.offset_cycles : timing.offset_cycles;
  if (transition != nullptr && transition->keep_phase != 0) {
    const Playing old = playing(index, now.current(), storage.clips + next.clips.size());
    match_phase(now.current().phase, old.clips, next.clips, voice);
  }

  // One that is still fading out goes on from where it is.
  if (definition_.is_matching(index, state) && now.voice_count > 0 && !matching_share(index, 0))
    matching().restart(root_velocity(-kVelocitySeconds).translation);

  if (now.left_state == 0)
    now.left_state = now.voice_count > 0 ? now.current().state + 1 : format::kNone;
  notes(index).transition = transition != nullptr
                                ? transition - definition_.layer(index).transitions.begin()
                                : LayerNotes::kNoTransition;
  const bool is_inertial = transition != nullptr && transition->inertial != 0;
  if (!(fade_seconds > 0) || is_inertial) now.voice_count = 0;
  freeze_voices(now);
  now.voices[now.voice_count++] = voice;
  now.cycles_played = timing.offset_cycles;
  now.is_uninterruptible = timing.is_uninterruptible != 0 ? 1 : 0;
  now.fades_as_in_1_0 = 0;
  now.transition = {0, std::min(positive_part(fade_seconds), kMaxMagnitude)};
  now.fade = now.voice_count > 1 ? now.transition : Fade{};
}

inline TransitionCheck Machine::check_conditions(const format::Transition& transition,
                                                 const LayerState& layer) const {
  const std::uint32_t state = layer.current().state;
  if (transition.from == format::kNone ? transition.to == state : transition.from != state)
    return {Obstacle::kOtherState};
  for (std::size_t at = 0; at < transition.conditions.count; ++at) {
    const format::Condition& condition = transition.conditions[at];
    if (!holds(condition, parameters_[condition.parameter])) return {Obstacle::kCondition, at};
  }
  return {};
}

inline const format::Transition* Machine::due_transition(std::size_t index) const {
  const LayerState& now = layers_[index];
  if (is_locked(now)) return nullptr;
  for (const format::Transition& transition : definition_.layer(index).transitions) {
    if (has_played(now, transition) &&
        check_conditions(transition, now).obstacle == Obstacle::kNone)
      return &transition;
  }
  return nullptr;
}

TransitionCheck Machine::check(std::size_t index, const format::Transition& transition) const {
  const LayerState& now = layer(index);
  const TransitionCheck conditions = check_conditions(transition, now);
  if (conditions.obstacle != Obstacle::kNone) return conditions;
  if (!has_played(now, transition)) return {Obstacle::kTooEarly};
  if (is_locked(now)) return {Obstacle::kUninterruptible};
  return {due_transition(index) == &transition ? Obstacle::kNone : Obstacle::kEarlierTransition};
}

void Machine::take_due_transition(std::size_t index, Scratch& scratch) {
  if (const format::Transition* due = due_transition(index)) take(index, *due, scratch);
}

// Left for the next step, a trigger could run out first, or not, depending on the frame rate. Each
// round uses up a trigger, so there is an end unless a handler keeps setting one.
void Machine::take_buffered_transitions(Scratch& scratch, EventHandler on_event) {
  const auto is_waiting = [&](const format::Condition& condition) {
    return is_buffered(condition.parameter) && parameters_[condition.parameter] != 0;
  };
  bool has_taken = true;
  for (std::size_t round = 0; has_taken && round < definition_.data().parameters.count; ++round) {
    clear_spent_triggers();
    report_states(on_event);
    has_taken = false;
    for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
      const format::Transition* due = due_transition(index);
      if (due == nullptr || std::ranges::none_of(due->conditions, is_waiting)) continue;
      take(index, *due, scratch);
      has_taken = true;
    }
  }
  clear_spent_triggers();
}

Machine::Timed Machine::next_cut(double within_seconds) const {
  Timed next{within_seconds};
  for (ParameterId id = 0; definition_.has_timing() && id < definition_.data().parameters.count;
       ++id) {
    if (is_buffered(id) && pending(id) > 0 && pending(id) < next.seconds) next = {pending(id)};
  }
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
    const LayerState& now = layers_[index];
    if (is_locked(now)) {
      const float seconds = now.transition.duration - now.transition.elapsed;
      if (seconds < next.seconds) next = {seconds, index};
      continue;
    }
    for (const format::Transition& transition : definition_.layer(index).transitions) {
      if (transition.after_cycles <= 0 ||
          check_conditions(transition, now).obstacle != Obstacle::kNone) {
        continue;
      }
      ClipStorage<kMaxStateClips> storage;
      const auto [clips, speed] = playing(index, now.current(), storage.clips);
      if (speed == 0) continue;
      const double cycles = std::max(transition.after_cycles - now.cycles_played, 0.0);
      const double from = now.current().phase;
      const double seconds =
          Beats{clips}.seconds_between(clips, from, from + std::copysign(cycles, speed)) /
          std::abs(speed);
      if (seconds < next.seconds) next = {seconds, index, &transition};
    }
  }
  return next;
}

// On the way here, an event's handler may have played another state, or changed a parameter.
void Machine::act_at(const Timed& cut, Scratch& scratch, EventHandler on_event) {
  const std::size_t index = cut.layer.value_or(0);
  LayerState& now = layers_[index];
  if (now.left_state != 0) return;
  now.is_uninterruptible = 0;
  if (cut.transition != nullptr) {
    if (check_conditions(*cut.transition, now).obstacle != Obstacle::kNone) return;
    take(index, *cut.transition, scratch);
  }
  if (definition_.has_timing()) clear_spent_triggers();
  report_states(on_event);
  if (notes(index).transition != LayerNotes::kNoTransition || cut.transition == nullptr)
    take_due_transition(index, scratch);
}

// The gap is measured on the final pose, so it hides whatever was fading in any layer as well.
void Machine::take(std::size_t index, const format::Transition& transition, Scratch& scratch) {
  for (const format::Condition& condition : transition.conditions) {
    if (is_buffered(condition.parameter)) pending(condition.parameter) = 0;
  }
  const auto change = [&] { start(index, transition.to, transition.duration, &transition); };
  if (transition.inertial == 0) return change();
  Cut{transition.duration, kVelocitySeconds, kGapPoses, gap_, header_->gap}.hide(
      scratch, [&](float ahead, Pose& pose) { sample(ahead, pose, scratch); },
      [&](float seconds) { return root_velocity(seconds); }, change);
  header_->gap_mask = definition_.fade_mask(index, transition);
}

}  // namespace tendon
