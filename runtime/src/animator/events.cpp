// In a blend, events come from the heaviest clip that has any, so a walk and a run give one
// footstep between them. If that clip stands still, the heaviest that walks adds the names that it
// lacks.

#include "animator/machine.hpp"
#include "core/timeline.hpp"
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
struct Relay {
  std::span<const WeightedClip> clips;
  std::size_t own;
  std::size_t reporter;
  std::size_t layer;
  float weight;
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
      event.weight += clips[clip].weight * weight;
    }
    if (event.weight > 0) handler(event);
  }
};

// Includes the step's last moment, which rounding may have put a little to either side. If a loop
// comes round at that moment, its next lap is not begun.
void report_to_the_end(const Step& step, const Relay& relay) {
  const format::Clip& clip = data_of(step.clip);
  const double direction = step.to < step.from ? -1 : 1;
  const double rounding = 1e-6 * std::max(std::abs(step.to), 1.0) * direction;
  const double near_end = (step.to - step.from) / rounding > 1 ? step.to - rounding : step.from;
  const double lap_start = direction > 0 ? 0 : lap_seconds(clip, step.wrap);
  for_each_event({step.clip, step.from, near_end, step.wrap}, relay);
  for_each_event({step.clip, near_end, step.to + rounding, step.wrap}, [&](const Event& event) {
    if (!repeats(clip, step.wrap) || event.seconds != lap_start) relay(event);
  });
}

}  // namespace

// At the very start of a fade a state has no share yet, but its first event must not be lost.
float Machine::weight_of_current(std::size_t index) const {
  constexpr float kLeastShare = 1e-6F;
  const float share = std::max(eased(layers_[index].fade.done()), kLeastShare);
  return std::abs(weight_of(index)) * share * (1 - slot_coverage(index, 0));
}

void Machine::report_events(std::size_t index, const Passage& passage, EventHandler handler) {
  const std::span<const WeightedClip> clips = passage.clips;
  if (std::ranges::none_of(clips, has_events)) return;
  Voice& voice = layers_[index].voices[layers_[index].voice_count - 1];
  follow_heaviest(voice, clips, passage.from);
  if (!handler) return;
  const auto report = [&](std::size_t clip) {
    const Relay relay{clips, clip, voice.reporter, index, weight_of_current(index), handler};
    const Step step = step_between(clips, clip, passage.from, passage.to);
    passage.is_last ? report_to_the_end(step, relay) : for_each_event(step, relay);
  };
  report(voice.reporter);
  if (const auto gait = gait_beside(voice.reporter, clips)) report(*gait);
}

void Machine::report_matched(std::size_t index, Event event, EventHandler handler) const {
  if (!handler || !definition_.is_matching(index, layers_[index].current().state)) return;
  event.layer = static_cast<std::uint32_t>(index);
  event.weight = weight_of_current(index);
  if (event.weight > 0) handler(event);
}

void Machine::report_ongoing(EventHandler handler) const {
  for (std::size_t index = 0; index < definition_.layer_count() && handler; ++index) {
    const Voice& voice = layers_[index].current();
    ClipStorage<kMaxStateClips> storage;
    const std::span<WeightedClip> clips = playing(index, voice, storage.clips).clips;
    set_phase(clips, voice.phase);
    for (std::size_t clip = 0; clip < clips.size(); ++clip) {
      for_each_ongoing_event(
          clips[clip].clip, clips[clip].seconds,
          Relay{clips, clip, voice.reporter, index, weight_of_current(index), handler});
    }
    if (definition_.is_matching(index, voice.state)) {
      const MatchQuery matched = matching().status().query;
      for_each_ongoing_event(matched.clip, matched.seconds,
                             [&](const Event& event) { report_matched(index, event, handler); });
    }
    for (std::size_t voice_index = 0; voice_index < LayerState::kSlotVoices; ++voice_index) {
      const SlotVoice& slot = layers_[index].slot[voice_index];
      if (slot.status != SlotStatus::kPlaying) continue;
      const std::array alone{WeightedClip{slot_clip(index, voice_index)}};
      const double seconds = find_lap(data_of(alone[0].clip), slot.elapsed, slot.wrap).seconds;
      const float weight = std::abs(weight_of(index)) * slot_weight(index, voice_index, 0);
      for_each_ongoing_event(alone[0].clip, static_cast<float>(seconds),
                             Relay{alone, 0, 0, index, weight, handler});
    }
  }
}

}  // namespace tendon
