#include "compile/animator.hpp"

#include <fmt/format.h>

#include <cstring>
#include <set>
#include <utility>

#include "blob/animator_format.hpp"
#include "tendon/importers/report.hpp"
#include "tendon/importers/scene_animator.hpp"
#include "tendon/limits.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

using format::kNone;

class AnimatorWriter {
 public:
  AnimatorWriter(const SceneAnimator& animator, const AnimatorLinks& links)
      : animator_{animator},
        links_{links},
        clips_{"clip", links.clips},
        masks_{"mask", links.masks},
        parameters_{"parameter", animator.parameters} {}

  Section write(const format::SkeletonKey& key) {
    const auto& [parameters, layers] = animator_;
    check_names(parameters, "parameters");
    check_names(layers, "layers");
    auto& section = out_.start<format::Animator>();
    section.key = key;
    write_each(section.parameters, parameters);
    write_each(section.layers, layers);
    return out_.finish();
  }

  Section write_extras(const format::SkeletonKey& key, std::uint64_t former_hash,
                       const std::vector<std::uint16_t>& former_ids) {
    auto& section = out_.start<format::AnimatorExtras>();
    section.key = key;
    section.former_hash = former_hash;
    write_each(section.layers, animator_.layers);
    out_.write(section.former_ids, former_ids);
    return out_.finish();
  }

  Section write_timing(const format::SkeletonKey& key) {
    auto& section = out_.start<format::AnimatorTiming>();
    section.key = key;
    write_each(section.parameter_seconds, animator_.parameters);
    write_each(section.layers, animator_.layers);
    return out_.finish();
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw ImportError{{links_.source}, fmt::format("{}: {}", where_, cause)};
  }

  template <class Named>
  void check_names(const std::vector<Named>& items, std::string_view what) const {
    check_count(items.size(), kMaxAnimatorParts, what);
    std::set<std::string_view> seen;
    for (const Named& item : items) {
      if (item.name.empty()) fail(fmt::format("one of the {} has no name", what));
      if (!seen.insert(item.name).second) fail(fmt::format("two {} are \"{}\"", what, item.name));
    }
  }

  void check_count(std::size_t count, std::size_t limit, std::string_view what) const {
    if (count > limit) fail(fmt::format("{} {} are too many; the limit is {}", count, what, limit));
  }

  [[nodiscard]] float number(double value, std::string_view what, bool is_signed = true) const {
    if (!(std::abs(value) <= kMaxMagnitude)) fail(fmt::format("{} is not within 1e9", what));
    if (value < 0 && !is_signed) fail(fmt::format("{} is negative", what));
    return static_cast<float>(value);
  }

  [[nodiscard]] std::size_t index(const Names& names, const std::string& name) const {
    const std::optional<std::size_t> found = names.find(name);
    if (!found) fail(names.explain_missing(name));
    return *found;
  }

  [[nodiscard]] std::uint16_t optional_index(const Names& names, const std::string& name) const {
    if (name.empty()) return kNone;
    const std::size_t found = index(names, name);
    if (found >= kNone) fail(fmt::format("\"{}\" is not among the first {}", name, kNone));
    return found;
  }

  template <class Stored, class Item, class... More>
  void write_each(format::Array<Stored>& array, const std::vector<Item>& items,
                  const More&... more) {
    const std::span<Stored> stored = out_.allocate(array, items.size());
    for (std::size_t i = 0; i < items.size(); ++i) write(stored[i], items[i], more...);
  }

  void write(format::Parameter& stored, const SceneAnimator::Parameter& parameter) {
    where_ = fmt::format("animator parameter \"{}\"", parameter.name);
    out_.write(stored.name, parameter.name);
    stored.initial = number(parameter.initial, "its value");
    stored.is_trigger = parameter.is_trigger;
  }

  void write(format::Layer& stored, const SceneAnimator::Layer& layer) {
    const std::string here = where_ = fmt::format("animator layer \"{}\"", layer.name);
    if (layer.states.empty()) fail("it has no states");
    check_names(layer.states, "states");
    out_.write(stored.name, layer.name);
    stored.mask = optional_index(masks_, layer.mask);
    stored.weight = number(layer.weight, "its weight");
    stored.weight_parameter = optional_index(parameters_, layer.weight_parameter);
    write_each(stored.transitions, layer.transitions, Names{"state", layer.states});
    write_each(stored.states, layer.states, here);
  }

  void write(format::State& stored, const SceneAnimator::State& state, const std::string& layer) {
    where_ = fmt::format("{}, state \"{}\"", layer, state.name);
    check_count(state.clips.size(), kMaxStateClips, "clips");
    std::vector<std::uint32_t> clips;
    std::vector<glm::vec2> positions;
    for (const SceneAnimator::Point& point : state.clips) {
      clips.push_back(index(clips_, point.clip));
      positions.push_back(position(point.position));
    }
    check_blends(state);
    out_.write(stored.name, state.name);
    out_.write(stored.clips, clips);
    out_.write(stored.positions, positions);
    stored.axes = {optional_index(parameters_, state.x_parameter),
                   optional_index(parameters_, state.y_parameter)};
    stored.speed = number(state.speed, "its speed");
    stored.speed_parameter = optional_index(parameters_, state.speed_parameter);
  }

  [[nodiscard]] glm::vec2 position(const glm::dvec2& at) const {
    return {number(at.x, "a position"), number(at.y, "a position")};
  }

  void check_blends(const SceneAnimator::State& state) const {
    check_count(state.blends.size() + 1, kMaxStateBlends, "blends");
    const auto is_by_velocity = [&](int blend) {
      return blend < 0 ? state.by_velocity : state.blends[blend].by_velocity;
    };
    std::set<std::tuple<int, float, float>> taken;
    std::set<int> filled;
    const auto place = [&](int blend, std::size_t blends_before, const glm::dvec2& at) {
      if (blend < -1 || blend >= static_cast<int>(blends_before))
        fail("something is in a blend that does not come before it");
      const bool is_new = taken.emplace(blend, position(at).x, position(at).y).second;
      if (!is_new && !is_by_velocity(blend)) fail("two clips have the same position");
      filled.insert(blend);
    };
    for (const SceneAnimator::Point& point : state.clips)
      place(point.blend, state.blends.size(), point.position);
    for (std::size_t blend = 0; blend < state.blends.size(); ++blend) {
      place(state.blends[blend].parent, blend, state.blends[blend].position);
      if (is_by_velocity(state.blends[blend].parent))
        fail("a blend by velocity can hold only clips");
    }
    if (!state.blends.empty() && filled.size() <= state.blends.size())
      fail("one of its blends is empty");
  }

  void write(format::LayerExtras& stored, const SceneAnimator::Layer& layer) {
    where_ = fmt::format("animator layer \"{}\"", layer.name);
    stored.gives_root_motion = layer.root_motion.value_or(&layer == animator_.layers.data());
    stored.matching_state = kNone;
    for (std::size_t state = 0; state < layer.states.size(); ++state) {
      if (!layer.states[state].is_matching) continue;
      if (!links_.has_motion_database) fail("a state matches, but there is no motion database");
      if (!layer.states[state].clips.empty()) fail("a state that matches can have no clips");
      if (std::exchange(has_matching_, true)) fail("only one state of an animator can match");
      stored.matching_state = state;
    }
    std::vector<std::uint16_t> fade_masks;
    fade_masks.reserve(layer.transitions.size());
    for (const SceneAnimator::Transition& transition : layer.transitions)
      fade_masks.push_back(optional_index(masks_, transition.fade_mask));
    out_.write(stored.fade_masks, fade_masks);
    write_each(stored.states, layer.states);
  }

  // The state's own blend comes first, so every other's number goes up by one.
  void write(format::StateExtras& stored, const SceneAnimator::State& state) {
    std::vector<format::Blend> blends;
    std::vector<std::uint8_t> blend_of_clips;
    const auto add = [&](const SceneAnimator::Blend& blend) {
      blends.push_back({position(blend.position),
                        {optional_index(parameters_, blend.x_parameter),
                         optional_index(parameters_, blend.y_parameter)},
                        static_cast<std::uint8_t>(blend.parent + 1),
                        blend.by_velocity,
                        0});
    };
    if (state.by_velocity || !state.blends.empty()) {
      add({-1, glm::dvec2{0}, state.x_parameter, state.y_parameter, state.by_velocity});
      std::ranges::for_each(state.blends, add);
      for (const SceneAnimator::Point& point : state.clips)
        blend_of_clips.push_back(point.blend + 1);
    }
    out_.write(stored.blends, blends);
    out_.write(stored.blend_of_clips, blend_of_clips);
  }

  void write(format::Transition& stored, const SceneAnimator::Transition& transition,
             const Names& states) {
    stored.from = optional_index(states, transition.from);
    stored.to = index(states, transition.to);
    stored.inertial = transition.inertial;
    stored.keep_phase = transition.keep_phase;
    stored.duration = number(transition.duration, "a transition's duration", false);
    stored.after_cycles = number(transition.after_cycles, "a transition's count of cycles", false);
    write_each(stored.conditions, transition.conditions);
  }

  void write(format::Condition& stored, const SceneAnimator::Condition& condition) const {
    stored.parameter = index(parameters_, condition.parameter);
    stored.comparison = condition.comparison;
    stored.value = number(condition.value, "a condition's value");
  }

  void write(float& seconds, const SceneAnimator::Parameter& parameter) {
    where_ = fmt::format("animator parameter \"{}\"", parameter.name);
    if (parameter.is_trigger && parameter.half_life != 0) fail("a trigger cannot be damped");
    if (!parameter.is_trigger && parameter.buffer_seconds != 0)
      fail("only a trigger can be buffered");
    seconds = number(parameter.buffer_seconds + parameter.half_life, "its time", false);
  }

  void write(format::Array<format::TransitionTiming>& stored, const SceneAnimator::Layer& layer) {
    where_ = fmt::format("animator layer \"{}\"", layer.name);
    write_each(stored, layer.transitions);
  }

  void write(format::TransitionTiming& stored, const SceneAnimator::Transition& transition) const {
    if (transition.keep_phase && transition.offset_cycles != 0)
      fail("a transition that keeps the phase can have no offset");
    stored.offset_cycles = number(transition.offset_cycles, "a transition's offset", false);
    stored.is_uninterruptible = transition.interruptible ? 0 : 1;
  }

  const SceneAnimator& animator_;
  const AnimatorLinks& links_;
  Names clips_;
  Names masks_;
  Names parameters_;
  std::string where_ = "animator";
  bool has_matching_ = false;
  SectionWriter out_;
};

/// The hash that release 1.0 gave the section. Only its skeleton's hash was different.
std::uint64_t hash_with_skeleton(std::vector<std::byte> section, std::uint64_t skeleton_hash) {
  std::memcpy(section.data(), &skeleton_hash, sizeof skeleton_hash);
  return format::hash(section);
}

bool needs_extras(const SceneAnimator::Layer& layer) {
  const auto is_special = [](const SceneAnimator::State& state) {
    return state.is_matching || state.by_velocity || !state.blends.empty();
  };
  const auto has_mask = [](const SceneAnimator::Transition& transition) {
    return !transition.fade_mask.empty();
  };
  return layer.root_motion || std::ranges::any_of(layer.states, is_special) ||
         std::ranges::any_of(layer.transitions, has_mask);
}

bool needs_timing(const SceneAnimator& animator) {
  const auto is_slow = [](const SceneAnimator::Parameter& parameter) {
    return parameter.buffer_seconds != 0 || parameter.half_life != 0;
  };
  const auto has_timing = [](const SceneAnimator::Layer& layer) {
    return std::ranges::any_of(layer.transitions, [](const SceneAnimator::Transition& transition) {
      return transition.offset_cycles != 0 || !transition.interruptible;
    });
  };
  return std::ranges::any_of(animator.parameters, is_slow) ||
         std::ranges::any_of(animator.layers, has_timing);
}

}  // namespace

AnimatorLinks AnimatorLinks::of(const Scene& scene, const CompiledSkeleton& skeleton) {
  const CompiledSkeleton former =
      compile_skeleton(scene, skeleton.channels, joint_order(scene, Twins::kAnywhere));
  AnimatorLinks links{.source = scene.source,
                      .clips = labels_of(scene.clips),
                      .masks = labels_of(scene.masks),
                      .has_motion_database = scene.motion_database != nullptr,
                      .key = skeleton.key,
                      .former_hash = former.key.hash};
  if (former.id_of != skeleton.id_of) {
    for (const int source : skeleton.source_of) links.former_ids.push_back(former.id_of[source]);
  }
  return links;
}

std::vector<Section> compile_animator(const SceneAnimator& animator, const AnimatorLinks& links) {
  std::vector<Section> sections{AnimatorWriter{animator, links}.write(links.key)};
  if (!links.former_ids.empty() || std::ranges::any_of(animator.layers, needs_extras)) {
    sections.push_back(AnimatorWriter{animator, links}.write_extras(
        links.key, hash_with_skeleton(sections[0].bytes, links.former_hash), links.former_ids));
  }
  if (needs_timing(animator))
    sections.push_back(AnimatorWriter{animator, links}.write_timing(links.key));
  return sections;
}

}  // namespace tendon::importers
