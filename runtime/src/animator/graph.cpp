#include "animator/definition.hpp"
#include "base/axes.hpp"
#include "tendon/animator_graph.hpp"

namespace tendon {
namespace {

template <class Index>
std::optional<Index> optional_index(std::uint16_t index) {
  return index != format::kNone ? std::optional<Index>{index} : std::nullopt;
}

/// Where a blend by velocity has this clip.
glm::vec2 velocity_of(const Clip& clip, bool is_plane) {
  const format::Clip& data = data_of(clip);
  if (data.root_keys.count == 0 || data.duration == 0) return glm::vec2{0};
  const glm::vec2 velocity{
      glm::vec2{on_ground(data.root_keys.span().back().translation, data.key.up)} / data.duration};
  return is_plane ? velocity : glm::vec2{glm::length(velocity), 0};
}

/// Calls `visit(axes, position)` for each point of each of the state's blends.
template <class Visit>
void for_each_point(const Definition& definition, std::size_t layer, std::size_t index,
                    const Visit& visit) {
  const format::State& state = definition.layer(layer).states[index];
  const format::StateExtras* tree = definition.tree(layer, index);
  for (std::size_t clip = 0; clip < state.clips.count; ++clip) {
    const format::Blend* blend =
        tree != nullptr ? &tree->blends[tree->blend_of_clips[clip]] : nullptr;
    const auto& axes = blend != nullptr ? blend->axes : state.axes;
    visit(axes, blend != nullptr && blend->by_velocity != 0
                    ? velocity_of(definition.clip(state.clips[clip]), axes[1] != format::kNone)
                    : state.positions[clip]);
  }
  for (std::size_t blend = 1; tree != nullptr && blend < tree->blends.count; ++blend)
    visit(tree->blends[tree->blends[blend].parent].axes, tree->blends[blend].position);
}

/// The values of one parameter that the animator has a use for.
struct Uses {
  ParameterId id;
  float low;
  float high;
  bool is_tested = false;
  bool is_measured = false;

  void measure(float value) {
    low = std::min(low, value);
    high = std::max(high, value);
    is_measured = true;
  }

  // A slider must be able to get to both sides of a bound.
  void add(const format::Condition& condition) {
    if (condition.parameter != id) return;
    const bool is_exact =
        condition.comparison == Comparison::kEqual || condition.comparison == Comparison::kNotEqual;
    is_tested = true;
    if (!is_exact || condition.value != 0)
      measure(is_exact ? condition.value : 2 * condition.value);
    if (condition.comparison == Comparison::kLess && condition.value == 0) measure(-1);
  }

  void add(const Definition& definition, std::size_t index) {
    const format::Layer& layer = definition.layer(index);
    if (layer.weight_parameter == id) measure(1);
    for (const format::Transition& transition : layer.transitions) {
      for (const format::Condition& condition : transition.conditions) add(condition);
    }
    for (std::size_t state = 0; state < layer.states.count; ++state) {
      if (layer.states[state].speed_parameter == id) measure(2);
      for_each_point(definition, index, state, [&](const auto& axes, const glm::vec2& at) {
        if (axes[0] == id) measure(at.x);
        if (axes[1] == id) measure(at.y);
      });
    }
  }
};

}  // namespace

ParameterInfo parameter_info(const Animator& animator, ParameterId parameter) noexcept {
  const Definition definition{animator};
  const float initial = element_at(definition.data().parameters, parameter).initial;
  const float seconds = definition.seconds_of(parameter);
  if (definition.is_trigger(parameter)) return {ParameterKind::kTrigger, initial, 0, 1, seconds};
  Uses uses{parameter, std::min(initial, 0.0F), std::max(initial, 1.0F)};
  for (std::size_t layer = 0; layer < definition.layer_count(); ++layer)
    uses.add(definition, layer);
  const bool is_switch = uses.is_tested && !uses.is_measured && (initial == 0 || initial == 1);
  return {is_switch ? ParameterKind::kSwitch : ParameterKind::kNumber, initial, uses.low, uses.high,
          seconds};
}

LayerInfo layer_info(const Animator& animator, std::size_t layer) noexcept {
  const format::Layer& stored = layer_at(animator, layer);
  return {stored.transitions.count, optional_index<std::size_t>(stored.mask)};
}

StateInfo state_info(const Animator& animator, std::size_t layer, std::size_t state) noexcept {
  const format::State& stored = element_at(layer_at(animator, layer).states, state);
  return {stored.clips.count, optional_index<ParameterId>(stored.axes[0]),
          optional_index<ParameterId>(stored.axes[1]),
          Definition{animator}.is_matching(layer, state)};
}

BlendPoint blend_point(const Animator& animator, std::size_t layer, std::size_t state,
                       std::size_t clip) noexcept {
  const Definition definition{animator};
  const format::State& stored = element_at(layer_at(animator, layer).states, state);
  BlendPoint point{definition.clip(element_at(stored.clips, clip)), stored.positions[clip]};
  const format::StateExtras* tree = definition.tree(layer, state);
  if (tree == nullptr) return point;
  if (tree->blends[0].by_velocity != 0)
    point.position = velocity_of(point.clip, stored.axes[1] != format::kNone);
  for (std::size_t blend = tree->blend_of_clips[clip]; blend != 0;
       blend = tree->blends[blend].parent)
    point.position = tree->blends[blend].position;
  return point;
}

TransitionInfo transition_info(const Animator& animator, std::size_t layer,
                               std::size_t transition) noexcept {
  const format::Transition& stored = element_at(layer_at(animator, layer).transitions, transition);
  const format::TransitionTiming timing = Definition{animator}.timing(layer, stored);
  return {optional_index<std::size_t>(stored.from),
          stored.to,
          stored.conditions.count,
          stored.after_cycles,
          stored.duration,
          timing.offset_cycles,
          stored.inertial != 0,
          timing.is_uninterruptible == 0};
}

ConditionInfo condition_info(const Animator& animator, std::size_t layer, std::size_t transition,
                             std::size_t condition) noexcept {
  const format::Condition& stored = element_at(
      element_at(layer_at(animator, layer).transitions, transition).conditions, condition);
  return {stored.parameter, stored.comparison, stored.value};
}

}  // namespace tendon
