#include "animator/definition.hpp"
#include "compile/animator.hpp"
#include "core/access.hpp"
#include "tendon/importers/scene_animator.hpp"

namespace tendon::importers {
namespace {

template <class Named>
std::string name_at(const format::Array<Named>& array, std::uint16_t index) {
  return std::string{index == format::kNone ? "" : text(array[index].name)};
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

void read_tree(const format::StateExtras& tree, const Animator& animator,
               SceneAnimator::State& state) {
  const auto& parameters = data_of(animator).parameters;
  state.by_velocity = tree.blends[0].by_velocity != 0;
  for (const format::Blend& blend : tree.blends.span().subspan(1)) {
    state.blends.push_back({blend.parent - 1, blend.position, name_at(parameters, blend.axes[0]),
                            name_at(parameters, blend.axes[1]), blend.by_velocity != 0});
  }
  for (std::size_t clip = 0; clip < state.clips.size(); ++clip)
    state.clips[clip].blend = tree.blend_of_clips[clip] - 1;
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

SceneAnimator::Layer read_layer(std::size_t index, const Animator& animator) {
  const Definition definition{animator};
  const format::Layer& stored = definition.layer(index);
  const auto mask_name = [&](std::uint16_t mask) {
    return std::string{mask == format::kNone ? "" : animator.asset().mask(mask).name};
  };
  SceneAnimator::Layer layer{
      .name = std::string{text(stored.name)},
      .weight = stored.weight,
      .weight_parameter = name_at(data_of(animator).parameters, stored.weight_parameter)};
  layer.mask = mask_name(stored.mask);
  if (definition.gives_root_motion(index) != (index == 0)) layer.root_motion = index != 0;
  for (const format::State& state : stored.states) {
    const format::StateExtras* tree = definition.tree(index, layer.states.size());
    layer.states.push_back(read_state(state, animator));
    layer.states.back().is_matching = definition.is_matching(index, layer.states.size() - 1);
    if (tree != nullptr) read_tree(*tree, animator, layer.states.back());
  }
  for (const format::Transition& transition : stored.transitions) {
    layer.transitions.push_back(read_transition(transition, stored, animator));
    layer.transitions.back().fade_mask = mask_name(definition.fade_mask(index, transition));
    const format::TransitionTiming timing = definition.timing(index, transition);
    layer.transitions.back().offset_cycles = timing.offset_cycles;
    layer.transitions.back().interruptible = timing.is_uninterruptible == 0;
  }
  return layer;
}

}  // namespace

std::shared_ptr<const SceneAnimator> read_animator(const Asset& asset) {
  const std::optional<Animator> stored = Animator::of(asset);
  if (!stored) return nullptr;
  auto animator = std::make_shared<SceneAnimator>();
  for (const format::Parameter& parameter : data_of(*stored).parameters) {
    const bool is_trigger = parameter.is_trigger != 0;
    const float seconds = Definition{*stored}.seconds_of(animator->parameters.size());
    animator->parameters.push_back({std::string{text(parameter.name)}, parameter.initial,
                                    is_trigger, is_trigger ? seconds : 0,
                                    is_trigger ? 0 : seconds});
  }
  for (std::size_t layer = 0; layer < stored->layer_count(); ++layer)
    animator->layers.push_back(read_layer(layer, *stored));
  return animator;
}

}  // namespace tendon::importers
