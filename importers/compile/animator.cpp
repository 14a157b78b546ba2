#include "compile/animator.hpp"

#include <fmt/format.h>

#include <set>

#include "access.hpp"
#include "blob/animator_format.hpp"
#include "tendon/animator.hpp"
#include "tendon/importers/report.hpp"
#include "tendon/importers/scene_animator.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

using format::kNone;

class AnimatorWriter {
 public:
  explicit AnimatorWriter(const Scene& scene)
      : scene_{scene},
        clips_{"clip", scene.clips},
        masks_{"mask", scene.masks},
        parameters_{"parameter", scene.animator->parameters} {}

  Section write(const format::SkeletonKey& key) {
    const auto& [parameters, layers] = *scene_.animator;
    check_names(parameters, "parameters");
    check_names(layers, "layers");
    auto& section = out_.start<format::Animator>();
    section.key = key;
    write_each(section.parameters, parameters);
    write_each(section.layers, layers);
    return out_.finish();
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw ImportError{{scene_.source}, fmt::format("{}: {}", where_, cause)};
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
    for (const auto& [clip, at] : state.clips) {
      const glm::vec2 position{number(at.x, "a position"), number(at.y, "a position")};
      if (std::ranges::count(positions, position) > 0) fail("two clips have the same position");
      clips.push_back(index(clips_, clip));
      positions.push_back(position);
    }
    out_.write(stored.name, state.name);
    out_.write(stored.clips, clips);
    out_.write(stored.positions, positions);
    stored.axes = {optional_index(parameters_, state.x_parameter),
                   optional_index(parameters_, state.y_parameter)};
    stored.speed = number(state.speed, "its speed");
    stored.speed_parameter = optional_index(parameters_, state.speed_parameter);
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

  const Scene& scene_;
  Names clips_;
  Names masks_;
  Names parameters_;
  std::string where_ = "animator";
  SectionWriter out_;
};

template <class Named>
std::string name_at(const format::Array<Named>& array, std::uint16_t index) {
  return std::string{index == kNone ? "" : text(array[index].name)};
}

SceneAnimator::State read_state(const format::State& stored, const Animator& animator) {
  const auto& parameters = data_of(animator).parameters;
  SceneAnimator::State state{.name = std::string{text(stored.name)},
                             .x_parameter = name_at(parameters, stored.axes[0]),
                             .y_parameter = name_at(parameters, stored.axes[1]),
                             .speed = stored.speed,
                             .speed_parameter = name_at(parameters, stored.speed_parameter)};
  for (std::size_t i = 0; i < stored.clips.count; ++i) {
    state.clips.push_back(
        {std::string{animator.asset().clip(stored.clips[i]).name()}, stored.positions[i]});
  }
  return state;
}

SceneAnimator::Transition read_transition(const format::Transition& stored,
                                          const format::Layer& layer, const Animator& animator) {
  SceneAnimator::Transition transition{.from = name_at(layer.states, stored.from),
                                       .to = name_at(layer.states, stored.to),
                                       .after_cycles = stored.after_cycles,
                                       .duration = stored.duration,
                                       .inertial = stored.inertial != 0,
                                       .keep_phase = stored.keep_phase != 0};
  for (const format::Condition& condition : stored.conditions) {
    transition.conditions.push_back({std::string{animator.parameter_name(condition.parameter)},
                                     condition.comparison, condition.value});
  }
  return transition;
}

SceneAnimator::Layer read_layer(const format::Layer& stored, const Animator& animator) {
  SceneAnimator::Layer layer{
      .name = std::string{text(stored.name)},
      .weight = stored.weight,
      .weight_parameter = name_at(data_of(animator).parameters, stored.weight_parameter)};
  if (stored.mask != kNone) layer.mask = animator.asset().mask(stored.mask).name;
  for (const format::State& state : stored.states)
    layer.states.push_back(read_state(state, animator));
  for (const format::Transition& transition : stored.transitions)
    layer.transitions.push_back(read_transition(transition, stored, animator));
  return layer;
}

}  // namespace

Section compile_animator(const Scene& scene, const CompiledSkeleton& skeleton) {
  return AnimatorWriter{scene}.write(skeleton.key);
}

std::shared_ptr<const SceneAnimator> read_animator(const Asset& asset) {
  const std::optional<Animator> stored = Animator::of(asset);
  if (!stored) return nullptr;
  auto animator = std::make_shared<SceneAnimator>();
  for (const format::Parameter& parameter : data_of(*stored).parameters) {
    animator->parameters.push_back(
        {std::string{text(parameter.name)}, parameter.initial, parameter.is_trigger != 0});
  }
  for (const format::Layer& layer : data_of(*stored).layers)
    animator->layers.push_back(read_layer(layer, *stored));
  return animator;
}

}  // namespace tendon::importers
