#include "animator/explain.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

namespace demo {
namespace {

using tendon::Comparison;

bool is_met(const tendon::ConditionInfo& condition, float value) {
  switch (condition.comparison) {
    case Comparison::kLess:
      return value < condition.value;
    case Comparison::kLessOrEqual:
      return value <= condition.value;
    case Comparison::kEqual:
      return value == condition.value;
    case Comparison::kNotEqual:
      return value != condition.value;
    case Comparison::kGreaterOrEqual:
      return value >= condition.value;
    case Comparison::kGreater:
      return value > condition.value;
  }
  return false;
}

std::string condition_text(const tendon::Animator& animator,
                           const tendon::ConditionInfo& condition) {
  constexpr std::array kSigns{"<", "<=", "==", "!=", ">=", ">"};
  const std::string_view name = animator.parameter_name(condition.parameter);
  if (condition.value == 0 && condition.comparison == Comparison::kNotEqual)
    return std::string{name};
  if (condition.value == 0 && condition.comparison == Comparison::kEqual)
    return fmt::format("!{}", name);
  return fmt::format("{} {} {}", name, kSigns[static_cast<std::size_t>(condition.comparison)],
                     condition.value);
}

std::string value_text(const tendon::AnimatorState& state, tendon::ParameterId parameter) {
  const float value = state.get(parameter);
  const tendon::ParameterKind kind = tendon::parameter_info(state.animator(), parameter).kind;
  if (kind == tendon::ParameterKind::kTrigger) return value != 0 ? "set" : "not set";
  if (kind == tendon::ParameterKind::kSwitch) return value != 0 ? "on" : "off";
  return fmt::format("{:.3g}", value);
}

// The runtime names only the first that fails. That is often a trigger, which would hide the rest.
std::vector<std::string> failing_conditions(const tendon::AnimatorState& state, std::size_t layer,
                                            std::size_t transition) {
  const tendon::Animator& animator = state.animator();
  std::vector<std::string> lines;
  const std::size_t count = tendon::transition_info(animator, layer, transition).condition_count;
  for (std::size_t i = 0; i < count; ++i) {
    const tendon::ConditionInfo condition = tendon::condition_info(animator, layer, transition, i);
    if (is_met(condition, state.get(condition.parameter))) continue;
    const std::string value = fmt::format("{} is {}", animator.parameter_name(condition.parameter),
                                          value_text(state, condition.parameter));
    const bool is_number = tendon::parameter_info(animator, condition.parameter).kind ==
                           tendon::ParameterKind::kNumber;
    lines.push_back(is_number
                        ? fmt::format("{} fails: {}", condition_text(animator, condition), value)
                        : value);
  }
  return lines;
}

std::size_t due_transition(const tendon::AnimatorState& state, std::size_t layer) {
  std::size_t due = 0;
  while (tendon::check_transition(state, layer, due).obstacle != tendon::Obstacle::kNone) ++due;
  return due;
}

}  // namespace

std::string_view short_name(const tendon::Clip& clip) {
  return clip.name().substr(clip.name().rfind('|') + 1);
}

std::string transition_name(const tendon::Animator& animator, std::size_t layer,
                            std::size_t transition) {
  const tendon::TransitionInfo info = tendon::transition_info(animator, layer, transition);
  return fmt::format("{} -> {}", info.from ? animator.state_name(layer, *info.from) : "any state",
                     animator.state_name(layer, info.to));
}

std::string transition_rule(const tendon::Animator& animator, std::size_t layer,
                            std::size_t transition) {
  const tendon::TransitionInfo info = tendon::transition_info(animator, layer, transition);
  std::vector<std::string> conditions(info.condition_count);
  for (std::size_t i = 0; i < conditions.size(); ++i)
    conditions[i] =
        condition_text(animator, tendon::condition_info(animator, layer, transition, i));
  std::string rule = fmt::format("{}", fmt::join(conditions, " && "));
  if (info.after > 0) rule += fmt::format("{}after {}", rule.empty() ? "" : ", ", info.after);
  return rule;
}

std::vector<std::string> obstacles(const tendon::AnimatorState& state, std::size_t layer,
                                   std::size_t transition) {
  const tendon::Animator& animator = state.animator();
  switch (tendon::check_transition(state, layer, transition).obstacle) {
    case tendon::Obstacle::kNone:
      break;
    case tendon::Obstacle::kOtherState: {
      std::vector<std::string> lines = failing_conditions(state, layer, transition);
      lines.insert(lines.begin(),
                   fmt::format("the layer is in {}",
                               animator.state_name(layer, state.current_state(layer))));
      return lines;
    }
    case tendon::Obstacle::kCondition:
      return failing_conditions(state, layer, transition);
    case tendon::Obstacle::kTooEarly:
      return {fmt::format("too early: {:.2f} of {} cycles",
                          tendon::layer_status(state, layer).cycles_played,
                          tendon::transition_info(animator, layer, transition).after)};
    case tendon::Obstacle::kUninterruptible:
      return {"the transition under way may not be interrupted"};
    case tendon::Obstacle::kEarlierTransition:
      return {fmt::format("{} comes first",
                          transition_name(animator, layer, due_transition(state, layer)))};
  }
  return {};
}

std::vector<std::size_t> transitions_from(const tendon::Animator& animator, std::size_t layer,
                                          std::size_t state) {
  std::vector<std::size_t> leaving;
  for (std::size_t i = 0; i < tendon::layer_info(animator, layer).transition_count; ++i) {
    const tendon::TransitionInfo info = tendon::transition_info(animator, layer, i);
    if (info.from ? *info.from == state : info.to != state) leaving.push_back(i);
  }
  return leaving;
}

}  // namespace demo
