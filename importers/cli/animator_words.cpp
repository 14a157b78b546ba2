#include "cli/animator_words.hpp"

#include <fmt/ranges.h>

#include <array>

#include "cli/listing.hpp"

namespace tendon::cli {
namespace {

using importers::SceneAnimator;

std::string condition_text(const SceneAnimator::Condition& condition) {
  constexpr std::array<std::string_view, 6> kSigns{"<", "<=", "==", "!=", ">=", ">"};
  const auto& [parameter, comparison, value] = condition;
  if (value == 0 && comparison == Comparison::kNotEqual) return parameter;
  if (value == 0 && comparison == Comparison::kEqual) return "!" + parameter;
  return fmt::format("{} {} {}", parameter, kSigns.at(static_cast<std::size_t>(comparison)),
                     stored_number(value));
}

// Nothing for a plain 1.
std::string product_text(std::string_view label, double number, const std::string& parameter) {
  if (number == 1) return parameter.empty() ? "" : fmt::format(", {} {}", label, parameter);
  return fmt::format(", {} {}{}{}", label, stored_number(number), parameter.empty() ? "" : " x ",
                     parameter);
}

// `index` is among the state's blends, or -1 for its own. A nested blend is in brackets.
std::string blend_text(const SceneAnimator::State& state, const SceneAnimator::Blend& blend,
                       int index) {
  std::vector<std::string> points;
  for (const SceneAnimator::Point& point : state.clips) {
    if (point.blend == index) points.push_back(point.clip);
  }
  for (int nested = index + 1; nested < std::ssize(state.blends); ++nested) {
    if (state.blends[nested].parent == index)
      points.push_back("(" + blend_text(state, state.blends[nested], nested) + ")");
  }
  std::string text = fmt::format("{}", fmt::join(points, ", "));
  if (!blend.x_parameter.empty())
    text += (blend.by_velocity ? " by velocity " : " by ") + blend.x_parameter;
  if (!blend.y_parameter.empty()) text += " and " + blend.y_parameter;
  return text;
}

}  // namespace

std::string conditions_text(const SceneAnimator::Transition& transition) {
  std::string text;
  for (const SceneAnimator::Condition& condition : transition.conditions)
    text += (text.empty() ? "" : " && ") + condition_text(condition);
  return text;
}

std::string cause_text(const SceneAnimator::Transition& transition) {
  std::string text = conditions_text(transition);
  if (!text.empty() && transition.after_cycles == 0) return text;
  return fmt::format("{}{}after {}", text, text.empty() ? "" : ", ",
                     stored_number(transition.after_cycles));
}

std::string state_text(const SceneAnimator::State& state) {
  if (state.is_matching) return "motion matching";
  if (state.clips.empty()) return "nothing";
  const SceneAnimator::Blend own{.x_parameter = state.x_parameter,
                                 .y_parameter = state.y_parameter,
                                 .by_velocity = state.by_velocity};
  return blend_text(state, own, -1) + product_text("speed", state.speed, state.speed_parameter);
}

std::string layer_text(const SceneAnimator::Layer& layer) {
  return layer.name + (layer.mask.empty() ? "" : ", mask " + layer.mask) +
         product_text("weight", layer.weight, layer.weight_parameter);
}

}  // namespace tendon::cli
