// In a blend, events come from the heaviest clip that has any, so a walk and a run give one
// footstep between them. If that clip stands still, the heaviest that walks adds the names that it
// lacks.

#include <utility>

#include "animator/machine.hpp"
#include "core/mixer.hpp"
#include "core/timeline.hpp"
#include "play/events.hpp"
#include "tendon/blend_space.hpp"

namespace tendon {
namespace {

bool has_events(const WeightedClip& input) { return data_of(input.clip).events.count != 0; }

// Like events need not be at quite the same phase in two clips. Changing over between the two would
// report one twice or not at all, so the change waits until both clips have passed as many.
void follow_heaviest(Voice& voice, std::span<const WeightedClip> clips, double phase) {
  const auto weight_of = [](const WeightedClip& input) {
    return has_events(input) ? input.weight : -1;
  };
  const std::size_t heaviest = std::ranges::max_element(clips, {}, weight_of) - clips.begin();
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

// A gait travels, or has markers for its footfalls.
std::optional<std::size_t> gait_beside(std::size_t reporter, std::span<const WeightedClip> clips) {
  constexpr float kDrift = 0.1F;  // Of the fastest clip's speed. An idle does not stay quite still.
  if (clips.size() == 1 || data_of(clips[reporter].clip).markers.count != 0) return std::nullopt;
  const auto speed_of = [](const WeightedClip& input) {
    const format::Clip& clip = data_of(input.clip);
    if (clip.root_keys.count == 0 || clip.duration == 0) return 0.0F;
    return glm::length(clip.root_keys.span().back().translation) / clip.duration;
  };
  const float fastest = speed_of(*std::ranges::max_element(clips, {}, speed_of));
  const auto is_gait = [&](const WeightedClip& input) {
    return data_of(input.clip).markers.count != 0 || speed_of(input) > kDrift * fastest;
  };
  if (is_gait(clips[reporter])) return std::nullopt;
  const auto weight_of = [&](const WeightedClip& input) {
    return has_events(input) && is_gait(input) ? input.weight : 0;
  };
  const auto heaviest = std::ranges::max_element(clips, {}, weight_of);
  if (!(weight_of(*heaviest) > 0)) return std::nullopt;
  return heaviest - clips.begin();
}

/// Passes on those events of one clip of a blend that no other clip has a better claim to.
template <class Weight>
struct Relay {
  std::span<const WeightedClip> clips;
  std::size_t own;
  std::size_t reporter;
  std::size_t layer;
  const Weight& weight;  // Gives the blend's. Most steps have no event, and so never ask.
  EventHandler handler;

  void operator()(Event event) const {
    const auto rank = [&](std::size_t clip) {
      return std::tuple{clip == reporter, clips[clip].weight, clips.size() - clip};
    };
    event.layer = static_cast<std::uint32_t>(layer);
    event.weight = 0;
    for (std::size_t clip = 0; clip < clips.size(); ++clip) {
      const auto is_like = [&](const format::Event& other) {
        return text(other.name) == event.name;
      };
      if (std::ranges::none_of(data_of(clips[clip].clip).events, is_like)) continue;
      if (rank(clip) > rank(own)) return;
      event.weight += clips[clip].weight;
    }
    event.weight *= weight();
    if (event.weight > 0) handler(event);
  }
};

template <class Weight>
Relay(std::span<const WeightedClip>, std::size_t, std::size_t, std::size_t, const Weight&,
      EventHandler) -> Relay<Weight>;

// Includes the step's last moment, which rounding may have put a little to either side. If a loop
// comes round at that moment, its next lap is not begun.
void report_to_the_end(const Step& step, EventHandler relay, double& at) {
  const format::Clip& clip = data_of(step.clip);
  const double direction = step.to < step.from ? -1 : 1;
  const double rounding = 1e-6 * std::max(std::abs(step.to), 1.0) * direction;
  const double near_end = (step.to - step.from) / rounding > 1 ? step.to - rounding : step.from;
  const double lap_start = direction > 0 ? 0 : lap_seconds(clip, step.wrap);
  for_each_event({step.clip, step.from, near_end, step.wrap}, relay, at);
  for_each_event(
      {step.clip, near_end, step.to + rounding, step.wrap},
      [&](const Event& event) {
        if (!repeats(clip, step.wrap) || event.seconds != lap_start) relay(event);
      },
      at);
}

}  // namespace

// Which joints an event is about is not known, so a layer counts as hidden only if all of it is.
float Machine::shown(std::size_t index, float ahead) const {
  struct Cover {
    float weight;
    std::uint16_t mask;
  };
  std::array<Cover, 16> masked;  // Any more are taken to hide nothing.
  std::size_t count = 0;
  float whole = 1;
  for (std::size_t above = index + 1; above < definition_.layer_count(); ++above) {
    ClipStorage<LayerState::kMaxClips> storage;
    const auto [clips, matched] = list_voices(above, ahead, std::nullopt, storage.clips);
    const double total = std::min(averaged_weight(clips) + matched, 1.0);
    float cover = saturate(weight_of(above) * static_cast<float>(total));
    if (cover > kWholeCoverage) cover = 1;
    const std::uint16_t mask = definition_.layer(above).mask;
    if (mask == format::kNone)
      whole *= 1 - cover;
    else if (cover > 0 && count < masked.size())
      masked[count++] = {cover, mask};
  }
  if (count == 0) return whole;

  const std::size_t joints = definition_.key().joint_count;
  const std::span<const float> own = definition_.mask(definition_.layer(index).mask);
  std::array<std::span<const float>, masked.size()> masks;
  for (std::size_t at = 0; at < count; ++at) masks[at] = definition_.mask(masked[at].mask);
  float most = 0;
  float most_shown = 0;
  for (std::size_t joint = 0; joint < joints && most_shown < 1; ++joint) {
    float share = own.empty() ? 1 : own[joint];
    most = std::max(most, share);
    for (std::size_t at = 0; at < count; ++at) share *= 1 - masked[at].weight * masks[at][joint];
    most_shown = std::max(most_shown, share);
  }
  return most > 0 ? whole * most_shown / most : whole;
}

// At the very start of a fade a state has no share yet, but its first event must not be lost.
float Machine::weight_of_current(std::size_t index, const Fade& fade, float ahead) const {
  constexpr float kLeastShare = 1e-6F;
  const float share = std::max(eased(fade.done(ahead)), kLeastShare);
  return std::abs(weight_of(index)) * share * (1 - slot_coverage(index, ahead)) *
         shown(index, ahead);
}

void Machine::report_change_of_state(std::size_t index, EventHandler handler) {
  const std::uint16_t left = std::exchange(layers_[index].left_state, 0);
  if (!state_.reports_states_ || !handler) return;
  const std::uint32_t transition = notes(index).transition;
  const std::size_t entered = layers_[index].current().state;
  const auto report = [&](std::size_t state, EventKind kind) {
    handler({.name = text(definition_.layer(index).states[state].name),
             .value = transition == LayerNotes::kNoTransition ? -1 : static_cast<float>(transition),
             .layer = static_cast<std::uint32_t>(index),
             .kind = kind});
  };
  if (left != format::kNone) report(left - 1, EventKind::kStateLeft);
  report(entered, EventKind::kStateEntered);
}

void Machine::report_events(std::size_t index, const Passage& passage, EventHandler handler) {
  const std::span<const WeightedClip> clips = passage.clips;
  if (std::ranges::none_of(clips, has_events)) return;
  Voice& voice = layers_[index].voices[layers_[index].voice_count - 1];
  follow_heaviest(voice, clips, passage.from);
  if (!handler) return;
  const std::size_t reporter = voice.reporter;  // A handler may play another state.
  const auto report = [&](std::size_t clip) {
    const Step step = step_between(clips, clip, passage.from, passage.to);
    double at = 0;
    const auto weight = [&] {
      return weight_of_current(index, passage.fade, share_until(at, step) * passage.seconds);
    };
    const Relay relay{clips, clip, reporter, index, weight, handler};
    passage.is_last ? report_to_the_end(step, relay, at) : for_each_event(step, relay, at);
  };
  report(reporter);
  if (const auto gait = gait_beside(reporter, clips)) report(*gait);
}

void Machine::report_matched(std::size_t index, Event event, EventHandler handler) const {
  if (!handler || !definition_.is_matching(index, layers_[index].current().state)) return;
  event.layer = static_cast<std::uint32_t>(index);
  event.weight = weight_of_current(index, layers_[index].fade, 0);
  if (event.weight > 0) handler(event);
}

void Machine::report_ongoing(EventHandler handler) const {
  for (std::size_t index = 0; index < definition_.layer_count() && handler; ++index) {
    const Voice& voice = layers_[index].current();
    ClipStorage<kMaxStateClips> storage;
    const std::span<WeightedClip> clips = playing(index, voice, storage.clips).clips;
    set_phase(clips, voice.phase);
    const auto weight = [&] { return weight_of_current(index, layers_[index].fade, 0); };
    for (std::size_t clip = 0; clip < clips.size(); ++clip) {
      for_each_ongoing_event(clips[clip].clip, clips[clip].seconds,
                             Relay{clips, clip, voice.reporter, index, weight, handler});
    }
    if (definition_.is_matching(index, voice.state)) {
      const MatchQuery matched = matching().status().query;
      for_each_ongoing_event(matched.clip, matched.seconds,
                             [&](const Event& event) { report_matched(index, event, handler); });
    }
    if (const std::optional<std::size_t> playing = playing_slot_voice(index)) {
      const SlotPlayer slot = slot_player(index, *playing);
      const std::array alone{WeightedClip{slot.clip}};
      const auto share = [&] {
        return std::abs(weight_of(index)) * slot.weight(0) * shown(index, 0);
      };
      for_each_ongoing_event(slot.clip, slot.clip_seconds(0),
                             Relay{alone, 0, 0, index, share, handler});
    }
  }
}

}  // namespace tendon
