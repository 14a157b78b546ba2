#include "cli/animator_listing.hpp"

#include "cli/animator_words.hpp"
#include "cli/listing.hpp"

namespace tendon::cli {
namespace {

using importers::SceneAnimator;

std::string parameter_line(const SceneAnimator::Parameter& parameter) {
  std::string text =
      parameter.name + ": " + (parameter.is_trigger ? "trigger" : stored_number(parameter.initial));
  if (parameter.buffer_seconds > 0)
    text += fmt::format(", buffered for {} s", stored_number(parameter.buffer_seconds));
  if (parameter.half_life > 0)
    text += fmt::format(", half-life {} s", stored_number(parameter.half_life));
  return text;
}

std::string transition_line(const SceneAnimator::Transition& transition) {
  std::string text =
      fmt::format("{} -> {}: {}; {} s", transition.from.empty() ? "(any)" : transition.from,
                  transition.to, cause_text(transition), stored_number(transition.duration));
  if (transition.inertial) text += ", inertial";
  if (transition.keep_phase) text += ", keeps the phase";
  if (transition.offset_cycles != 0) text += ", offset " + stored_number(transition.offset_cycles);
  if (!transition.fade_mask.empty()) text += ", fade mask " + transition.fade_mask;
  if (!transition.interruptible) text += ", not interruptible";
  return text;
}

std::string parameter_json(const SceneAnimator::Parameter& parameter) {
  return json::object({{"name", json::string(parameter.name)},
                       {"value", stored_number(parameter.initial)},
                       {"trigger", json_flag(parameter.is_trigger)},
                       {"buffer_seconds", stored_number(parameter.buffer_seconds)},
                       {"half_life", stored_number(parameter.half_life)}});
}

std::string state_json(const SceneAnimator::State& state) {
  const auto clip = [](const SceneAnimator::Point& point) { return json::string(point.clip); };
  std::vector<std::string> axes{state.x_parameter, state.y_parameter};
  std::erase(axes, "");
  return json::object({{"name", json::string(state.name)},
                       {"clips", json_list(state.clips, clip)},
                       {"blend", json_list(axes, json::string)},
                       {"by_velocity", json_flag(state.by_velocity)},
                       {"matching", json_flag(state.is_matching)},
                       {"speed", stored_number(state.speed)},
                       {"speed_parameter", name_or_null(state.speed_parameter)}});
}

std::string transition_json(const SceneAnimator::Transition& transition) {
  return json::object({{"from", name_or_null(transition.from)},
                       {"to", json::string(transition.to)},
                       {"when", name_or_null(conditions_text(transition))},
                       {"after", stored_number(transition.after_cycles)},
                       {"duration", stored_number(transition.duration)},
                       {"offset", stored_number(transition.offset_cycles)},
                       {"inertial", json_flag(transition.inertial)},
                       {"keep_phase", json_flag(transition.keep_phase)},
                       {"interruptible", json_flag(transition.interruptible)},
                       {"fade_mask", name_or_null(transition.fade_mask)}});
}

std::string layer_json(const SceneAnimator::Layer& layer) {
  return json::object({{"name", json::string(layer.name)},
                       {"mask", name_or_null(layer.mask)},
                       {"weight", stored_number(layer.weight)},
                       {"weight_parameter", name_or_null(layer.weight_parameter)},
                       {"states", json_list(layer.states, state_json)},
                       {"transitions", json_list(layer.transitions, transition_json)}});
}

}  // namespace

std::string animator_text(const SceneAnimator& animator) {
  const auto parameter = [&](std::size_t i) { return parameter_line(animator.parameters[i]); };
  std::string text = section("parameters", animator.parameters.size(), parameter) +
                     fmt::format("layers ({})\n", animator.layers.size());
  for (const SceneAnimator::Layer& layer : animator.layers) {
    const auto state = [&](std::size_t i) {
      return layer.states[i].name + ": " + state_text(layer.states[i]);
    };
    const auto transition = [&](std::size_t i) { return transition_line(layer.transitions[i]); };
    text += "  " + importers::printable(layer_text(layer)) + "\n" +
            section("states", layer.states.size(), state, "    ") +
            section("transitions", layer.transitions.size(), transition, "    ");
  }
  return text;
}

std::string animator_json(const SceneAnimator& animator) {
  return json::object({{"parameters", json_list(animator.parameters, parameter_json)},
                       {"layers", json_list(animator.layers, layer_json)}});
}

}  // namespace tendon::cli
