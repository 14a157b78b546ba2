#include "blob/animator_format.hpp"
#include "blob/validate.hpp"

namespace tendon::format {
namespace {

constexpr Fault kOutside = "animator: an array leaves its section";

bool is_optional(std::uint16_t index, std::size_t count) { return index == kNone || index < count; }

Fault validate_state(const State& state, Extent& extent, const Animator& animator,
                     const Header& header) {
  if (!extent.holds_name(state.name) || !extent.holds(state.clips, state.positions))
    return kOutside;
  const std::size_t parameters = animator.parameters.count;
  const bool valid = state.clips.count <= kMaxStateClips &&
                     state.positions.count == state.clips.count &&
                     all_below(state.clips, sections_tagged(header, Clip::kTag).size()) &&
                     all_within(state.positions) && is_optional(state.axes[0], parameters) &&
                     is_optional(state.axes[1], parameters) &&
                     is_optional(state.speed_parameter, parameters) && is_within(state.speed);
  return valid ? nullptr : "animator: a state's value is out of range";
}

Fault validate_transition(const Transition& transition, Extent& extent, const Animator& animator,
                          const Layer& layer) {
  if (!extent.holds(transition.conditions)) return kOutside;
  const auto is_valid_condition = [&](const Condition& condition) {
    return condition.parameter < animator.parameters.count &&
           condition.comparison <= Comparison::kGreater;
  };
  const bool valid = is_optional(transition.from, layer.states.count) &&
                     transition.to < layer.states.count && is_within(transition.duration) &&
                     is_within(transition.after_cycles) &&
                     std::ranges::all_of(transition.conditions, is_valid_condition);
  return valid ? nullptr : "animator: a transition's value is out of range";
}

Fault validate_layer(const Layer& layer, Extent& extent, const Animator& animator,
                     const Header& header) {
  if (!extent.holds_name(layer.name) || !extent.holds(layer.states, layer.transitions))
    return kOutside;
  if (layer.states.count == 0 || layer.states.count >= kNone || !is_within(layer.weight) ||
      !is_optional(layer.mask, sections_tagged(header, Mask::kTag).size()) ||
      !is_optional(layer.weight_parameter, animator.parameters.count)) {
    return "animator: a layer's value is out of range";
  }
  for (const State& state : layer.states) {
    if (const Fault fault = validate_state(state, extent, animator, header)) return fault;
  }
  for (const Transition& transition : layer.transitions) {
    if (const Fault fault = validate_transition(transition, extent, animator, layer)) return fault;
  }
  return nullptr;
}

}  // namespace

Fault validate(const Animator& animator, Extent extent, const Surroundings& blob) {
  if (!extent.holds(animator.parameters, animator.layers)) return kOutside;
  for (const Parameter& parameter : animator.parameters) {
    if (!extent.holds_name(parameter.name)) return kOutside;
    if (!is_within(parameter.initial)) return "animator: a parameter is out of range";
  }
  for (const Layer& layer : animator.layers) {
    if (const Fault fault = validate_layer(layer, extent, animator, blob.header)) return fault;
  }
  return nullptr;
}

}  // namespace tendon::format
