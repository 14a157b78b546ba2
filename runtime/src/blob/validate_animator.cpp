#include "blob/animator_format.hpp"
#include "blob/motion_format.hpp"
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

Fault validate_blends(const StateExtras& extras, Extent& extent, const State& state,
                      std::size_t parameters) {
  if (!extent.holds(extras.blends, extras.blend_of_clips)) return kOutside;
  bool valid = extras.blends.count <= kMaxStateBlends &&
               extras.blend_of_clips.count == (extras.blends.count == 0 ? 0 : state.clips.count) &&
               all_below(extras.blend_of_clips, extras.blends.count);
  for (std::size_t index = 0; valid && index < extras.blends.count; ++index) {
    const Blend& blend = extras.blends[index];
    valid = is_within(blend.position.x) && is_within(blend.position.y) &&
            is_optional(blend.axes[0], parameters) && is_optional(blend.axes[1], parameters) &&
            (index == 0 || (blend.parent < index && extras.blends[blend.parent].by_velocity == 0));
  }
  return valid ? nullptr : "animator: a blend's value is out of range";
}

Fault validate_layer_extras(const LayerExtras& extras, Extent& extent, const Layer& layer,
                            const Animator& animator, const Header& header) {
  if (!extent.holds(extras.states, extras.fade_masks)) return kOutside;
  const std::size_t masks = sections_tagged(header, Mask::kTag).size();
  const bool can_match =
      extras.matching_state < layer.states.count && find_section<MotionDatabase>(header) != nullptr;
  if ((extras.matching_state != kNone && !can_match) || extras.states.count != layer.states.count ||
      extras.fade_masks.count != layer.transitions.count ||
      !std::ranges::all_of(extras.fade_masks,
                           [&](auto mask) { return is_optional(mask, masks); })) {
    return "animator: a layer's extras do not fit it";
  }
  for (std::size_t state = 0; state < layer.states.count; ++state) {
    if (const Fault fault = validate_blends(extras.states[state], extent, layer.states[state],
                                            animator.parameters.count)) {
      return fault;
    }
  }
  return nullptr;
}

}  // namespace

Fault validate(const AnimatorExtras& extras, Extent extent, const Surroundings& blob) {
  if (!extent.holds(extras.layers, extras.former_ids)) return kOutside;
  const auto* animator = find_section<Animator>(blob.header);
  if (animator == nullptr || extras.layers.count != animator->layers.count ||
      (extras.former_ids.count != 0 && extras.former_ids.count != blob.key.joint_count) ||
      !all_below(extras.former_ids, blob.key.joint_count)) {
    return "animator: its extras do not fit it";
  }
  for (std::size_t layer = 0; layer < extras.layers.count; ++layer) {
    if (const Fault fault = validate_layer_extras(
            extras.layers[layer], extent, animator->layers[layer], *animator, blob.header)) {
      return fault;
    }
  }
  return nullptr;
}

Fault validate(const AnimatorTiming& timing, Extent extent, const Surroundings& blob) {
  if (!extent.holds(timing.parameter_seconds, timing.layers)) return kOutside;
  const auto is_amount = [](float value) { return value >= 0 && is_within(value); };
  const auto* animator = find_section<Animator>(blob.header);
  bool valid = animator != nullptr && timing.layers.count == animator->layers.count &&
               timing.parameter_seconds.count == animator->parameters.count &&
               std::ranges::all_of(timing.parameter_seconds, is_amount);
  for (std::size_t layer = 0; valid && layer < timing.layers.count; ++layer) {
    if (!extent.holds(timing.layers[layer])) return kOutside;
    valid = timing.layers[layer].count == animator->layers[layer].transitions.count &&
            std::ranges::all_of(timing.layers[layer], is_amount, &TransitionTiming::offset_cycles);
  }
  return valid ? nullptr : "animator: its timing does not fit it";
}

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
