#include "animator/machine.hpp"

#include <algorithm>
#include <memory>

#include "gap.hpp"
#include "mixer.hpp"
#include "tendon/blend.hpp"
#include "tendon/blend_space.hpp"
#include "timeline.hpp"
#include "weights.hpp"

namespace tendon {
namespace {

using format::kNone;

/// Room for clips, of which few are used: filling in the rest would cost more than sampling does.
template <std::size_t Count>
union Uninitialised {
  Uninitialised() {}
  WeightedClip clips[Count];
};

/// A voice's share of its layer, `ahead` seconds from now.
float share_of(const LayerState& layer, std::size_t voice, float ahead = 0) {
  const Fade fade{layer.fade.elapsed + ahead, layer.fade.duration};
  const float done = fade.is_running() ? saturate(fade.elapsed / fade.duration) : 1;
  const float eased = done * done * (3 - 2 * done);
  return voice + 1 == layer.voice_count ? eased : layer.voices[voice].weight * (1 - eased);
}

void move_on(Fade& fade, float seconds) {
  fade.elapsed = std::min(fade.elapsed + seconds, fade.duration);
}

// With no room for another voice, the lightest goes; repeated interruptions leave it next to
// nothing.
void freeze_voices(LayerState& layer) {
  const std::span voices = std::span{layer.voices}.first(layer.voice_count);
  for (std::size_t voice = 0; voice < voices.size(); ++voice)
    voices[voice].weight = share_of(layer, voice);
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
  const std::array results{
      value<bound, value <= bound, value == bound, value != bound, value >= bound, value> bound};
  return results[static_cast<std::size_t>(condition.comparison)];
}

std::size_t rows_before_gap(const format::Animator& animator) {
  const std::size_t bytes = sizeof(StateHeader) + animator.layers.count * sizeof(LayerState) +
                            animator.parameters.count * sizeof(float);
  return format::blocks_for(bytes / sizeof(float));
}

bool is_clamped(std::span<const WeightedClip> clips) {
  return std::ranges::all_of(clips,
                             [](const WeightedClip& clip) { return clip.wrap == Wrap::kClamp; });
}

// A blend space counts its phase from its first marker, but a clip alone from its start.
double phase_of_first_marker(std::span<const WeightedClip> clips) {
  if (clips.size() != 1 || clips[0].clip.marker_count() == 0 || clips[0].clip.duration() == 0)
    return 0;
  return clips[0].clip.marker(0).seconds / lap_seconds(data_of(clips[0].clip), clips[0].wrap);
}

double matching_phase(double phase, std::span<const WeightedClip> from,
                      std::span<const WeightedClip> to) {
  if (is_clamped(from)) return std::clamp(phase, 0.0, 1.0);
  phase += phase_of_first_marker(to) - phase_of_first_marker(from);
  return phase - std::floor(phase);
}

// Like events need not be at quite the same phase in two clips. Changing over between the two would
// report one twice or not at all, so the change waits until both clips have passed as many.
void follow_heaviest(Voice& voice, std::span<const WeightedClip> clips, double phase) {
  const std::size_t heaviest =
      std::ranges::max_element(clips, {}, &WeightedClip::weight) - clips.begin();
  const auto passed = [&](std::size_t clip) {
    int count = 0;
    for_each_event(step_between(clips, clip, std::floor(phase), phase),
                   [&](const Event&) { ++count; });
    return count;
  };
  if (heaviest == voice.reporter) return;
  if (voice.reporter >= clips.size() ||
      clips[heaviest].clip.event_count() != clips[voice.reporter].clip.event_count() ||
      passed(heaviest) == passed(voice.reporter)) {
    voice.reporter = heaviest;
  }
}

}  // namespace

std::size_t Machine::size_in_rows(const Animator& animator) {
  const format::Animator& data = data_of(animator);
  const bool inertial = std::ranges::any_of(data.layers, [](const format::Layer& layer) {
    return std::ranges::any_of(layer.transitions, &format::Transition::inertial);
  });
  return rows_before_gap(data) + (inertial ? gap_size(data.key) / format::kLanes : 0);
}

Machine::Machine(const AnimatorState& state)
    : animator_{data_of(state.animator())},
      asset_{state.animator().asset()},
      clip_sections_{format::sections_tagged(data_of(asset_), format::Clip::kTag)},
      header_{reinterpret_cast<StateHeader*>(const_cast<std::byte*>(state.bytes().data()))},
      layers_{reinterpret_cast<LayerState*>(header_ + 1)},
      parameters_{reinterpret_cast<float*>(layers_ + animator_.layers.count)},
      gap_{reinterpret_cast<float*>(header_) + rows_before_gap(animator_) * format::kLanes} {}

LayerState& Machine::layer(std::size_t index) const {
  require(index < animator_.layers.count, "the animator has no such layer");
  return layers_[index];
}

float& Machine::parameter(ParameterId id) const {
  require(id < animator_.parameters.count, "the animator has no such parameter");
  return parameters_[id];
}

float Machine::value_or(std::uint16_t parameter, float fallback) const {
  return parameter == kNone ? fallback : parameters_[parameter];
}

float Machine::speed_of(const format::State& state) const {
  return std::clamp(state.speed * value_or(state.speed_parameter, 1), -kMaxMagnitude,
                    kMaxMagnitude);
}

float Machine::weight_of(const format::Layer& layer) const {
  return layer.weight * value_or(layer.weight_parameter, 1);
}

glm::vec2 Machine::position_of(const format::State& state) const {
  return {value_or(state.axes[0], 0), value_or(state.axes[1], 0)};
}

std::span<WeightedClip> Machine::clips_of(const format::State& state, const Voice& voice,
                                          WeightedClip* storage) const {
  const std::span clips{storage, state.clips.count};
  for (std::size_t i = 0; i < clips.size(); ++i) {
    const auto& clip =
        format::section_data<format::Clip>(data_of(asset_), clip_sections_[state.clips[i]]);
    std::construct_at(&clips[i], WeightedClip{view_of<Clip>(clip), 0, 1, clip.wrap});
  }
  if (clips.size() > 1) set_weights(clips, state.positions.span(), voice.position);
  return clips;
}

void Machine::reset() {
  const std::size_t size = format::sections_tagged(data_of(asset_), format::Animator::kTag)[0].size;
  header_->animator_hash = format::hash({reinterpret_cast<const std::byte*>(&animator_), size});
  std::ranges::transform(animator_.parameters, parameters_, &format::Parameter::initial);
  for (std::size_t index = 0; index < animator_.layers.count; ++index) start(index, 0, 0, false);
}

void Machine::start(std::size_t index, std::size_t state, float fade_seconds, bool keep_phase) {
  LayerState& playing = layer(index);
  const format::State& next = element_at(animator_.layers[index].states, state);
  Voice voice{speed_of(next) < 0 ? 1.0 : 0.0, 1, static_cast<std::uint16_t>(state), 0,
              position_of(next)};
  if (keep_phase) {
    Uninitialised<2 * kMaxStateClips> storage;
    const Voice& old = playing.current();
    const auto old_clips = clips_of(animator_.layers[index].states[old.state], old, storage.clips);
    voice.phase = matching_phase(old.phase, old_clips,
                                 clips_of(next, voice, storage.clips + old_clips.size()));
  }
  if (!(fade_seconds > 0)) playing.voice_count = 0;
  freeze_voices(playing);
  playing.voices[playing.voice_count++] = voice;
  playing.cycles_played = 0;
  playing.fade = {0, playing.voice_count > 1 ? std::min(fade_seconds, kMaxMagnitude) : 0};
}

const format::Transition* Machine::due_transition(std::size_t index) const {
  const LayerState& playing = layers_[index];
  const std::uint32_t state = playing.current().state;
  for (const format::Transition& transition : animator_.layers[index].transitions) {
    const bool leaves_here =
        transition.from == kNone ? transition.to != state : transition.from == state;
    // Not until it is past the moment, since an event there has only then been reported.
    const bool has_played =
        transition.after_cycles <= 0 || playing.cycles_played > transition.after_cycles;
    if (leaves_here && has_played &&
        std::ranges::all_of(transition.conditions, [&](const format::Condition& condition) {
          return holds(condition, parameters_[condition.parameter]);
        })) {
      return &transition;
    }
  }
  return nullptr;
}

// The gap is measured on the final pose, so it hides whatever was fading in any layer as well.
void Machine::take(std::size_t index, const format::Transition& transition, Scratch& scratch) {
  const bool keep_phase = transition.keep_phase != 0;
  if (transition.inertial == 0) return start(index, transition.to, transition.duration, keep_phase);
  constexpr float kLookAhead = 1.0F / 120;
  const auto measure = [&](std::size_t first_pose) {
    Pose& now = borrow(scratch, first_pose, kMaxJoints);
    Pose& later = borrow(scratch, first_pose + 1, kMaxJoints);
    sample(0, now, scratch);
    sample(kLookAhead, later, scratch);
    return MovingPose{now, later};
  };
  const MovingPose before = measure(kGapPoses);
  start(index, transition.to, 0, keep_phase);
  header_->gap_fade = {};
  measure_gap(before, measure(kGapPoses + 2), -kLookAhead, gap_);
  header_->gap_fade = {0, positive_part(transition.duration)};
}

RootMotion Machine::advance_layer(std::size_t index, float seconds, EventHandler on_event) {
  const format::Layer& definition = animator_.layers[index];
  LayerState& playing = layers_[index];
  RootMotion sum;
  for (std::size_t i = 0; i < playing.voice_count; ++i) {
    Voice& voice = playing.voices[i];
    const format::State& state = definition.states[voice.state];
    const bool is_current = i + 1 == playing.voice_count;
    if (is_current) voice.position = position_of(state);
    Uninitialised<kMaxStateClips> storage;
    const std::span<WeightedClip> clips = clips_of(state, voice, storage.clips);
    const float scaled = seconds * speed_of(state);
    // As in `Playback`: a clamped clip that turns round starts back at once.
    if (is_clamped(clips) && scaled != 0)
      voice.phase = scaled < 0 ? std::min(voice.phase, 1.0) : std::max(voice.phase, 0.0);
    const double from = voice.phase;
    voice.phase = std::clamp(advance_phase(clips, from, scaled), -kMaxPhase, kMaxPhase);

    if (index == 0) {
      const RootMotion motion = root_motion(clips, from, voice.phase);
      const float share = share_of(playing, i, seconds / 2);
      sum = {sum.translation + motion.translation * share, sum.yaw + motion.yaw * share};
    }
    if (!is_current) continue;
    playing.cycles_played =
        std::min(playing.cycles_played + std::abs(voice.phase - from), kMaxPhase);
    if (clips.empty()) continue;
    follow_heaviest(voice, clips, from);
    if (on_event && weight_of(definition) != 0)
      for_each_event(step_between(clips, voice.reporter, from, voice.phase), on_event);
  }
  move_on(playing.fade, seconds);
  if (!playing.fade.is_running()) {
    playing.voices[0] = playing.current();
    playing.voice_count = 1;
  }
  return sum;
}

RootMotion Machine::advance(float seconds, Scratch& scratch, EventHandler on_event) {
  for (std::size_t index = 0; index < animator_.layers.count; ++index) {
    if (const format::Transition* transition = due_transition(index))
      take(index, *transition, scratch);
  }
  for (std::size_t id = 0; id < animator_.parameters.count; ++id) {
    if (animator_.parameters[id].is_trigger != 0) parameters_[id] = 0;
  }
  RootMotion motion;
  for (std::size_t index = 0; index < animator_.layers.count; ++index) {
    const RootMotion of_layer = advance_layer(index, seconds, on_event);
    if (index == 0) motion = of_layer;
  }
  move_on(header_->gap_fade, seconds);
  return motion;
}

void Machine::sample_layer(std::size_t index, float ahead, Pose& pose, Scratch& scratch) const {
  const format::Layer& definition = animator_.layers[index];
  const LayerState& playing = layers_[index];
  const float weight = weight_of(definition);
  Uninitialised<kMaxStateClips * LayerState::kMaxVoices> storage;
  std::size_t count = 0;
  for (std::size_t i = 0; i < playing.voice_count && weight != 0; ++i) {
    const Voice& voice = playing.voices[i];
    const format::State& state = definition.states[voice.state];
    const std::span<WeightedClip> clips = clips_of(state, voice, storage.clips + count);
    set_phase(clips, ahead == 0 ? voice.phase
                                : advance_phase(clips, voice.phase, ahead * speed_of(state)));
    for (WeightedClip& clip : clips) clip.weight *= share_of(playing, i, ahead);
    count += clips.size();
  }

  const std::span<const WeightedClip> clips{storage.clips, count};
  const std::span<const float> mask =
      definition.mask == kNone ? std::span<const float>{} : asset_.mask(definition.mask).weights;
  const float coverage = weight * static_cast<float>(averaged_weight(clips));
  Pose& spare = borrow(scratch, kSparePose, pose.active_joints());
  if (coverage > 1 - 1e-6F && mask.empty()) {
    sample_average(clips, pose, spare);
  } else {
    if (index == 0) pose.reset();
    if (coverage > 0) {
      Pose& layer_pose = borrow(scratch, kLayerPose, pose.active_joints());
      sample_average(clips, layer_pose, spare);
      overlay(pose, layer_pose, coverage, mask, pose);
    }
  }
  add_differences(clips, weight, mask, pose, spare);
}

void Machine::sample(float ahead, Pose& pose, Scratch& scratch) const {
  require_skeleton(pose, animator_.key);
  if (animator_.layers.count == 0) pose.reset();
  for (std::size_t index = 0; index < animator_.layers.count; ++index)
    sample_layer(index, ahead, pose, scratch);
  apply_gap(gap_, header_->gap_fade.elapsed + ahead, header_->gap_fade.duration, pose);
}

}  // namespace tendon
