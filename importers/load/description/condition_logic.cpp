#include "load/description/condition_logic.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "tendon/limits.hpp"

namespace tendon::importers::description {
namespace {

Comparison opposite(Comparison comparison) {
  using enum Comparison;
  switch (comparison) {
    case kLess:
      return kGreaterOrEqual;
    case kLessOrEqual:
      return kGreater;
    case kEqual:
      return kNotEqual;
    case kNotEqual:
      return kEqual;
    case kGreaterOrEqual:
      return kLess;
    case kGreater:
      break;
  }
  return kLessOrEqual;
}

float float_above(float value) { return std::nextafter(value, std::numeric_limits<float>::max()); }
float float_below(float value) { return -float_above(-value); }

}  // namespace

bool ConditionLogic::spend(std::size_t steps) {
  steps_left_ -= std::min(steps, steps_left_);
  return !is_exhausted();
}

// Returns whether the parameter has any value left.
bool ConditionLogic::narrow(Region& region, const SceneAnimator::Condition& condition,
                            Comparison comparison) {
  using enum Comparison;
  spend(1);
  const bool is_switch = switches_.contains(condition.parameter);
  const Interval whole = is_switch ? Interval{0, 1} : Interval{-kMaxMagnitude, kMaxMagnitude};
  auto& [low, high, holes] = region.try_emplace(condition.parameter, whole).first->second;
  const auto bound = static_cast<float>(condition.value);
  if (comparison == kLess || comparison == kLessOrEqual || comparison == kEqual)
    high = std::min(high, comparison == kLess ? float_below(bound) : bound);
  if (comparison == kGreater || comparison == kGreaterOrEqual || comparison == kEqual)
    low = std::max(low, comparison == kGreater ? float_above(bound) : bound);
  if (comparison == kNotEqual) holes.insert(bound);

  if (is_switch) low = std::ceil(low);
  while (low <= high && holes.contains(low)) low = is_switch ? low + 1 : float_above(low);
  return low <= high;
}

bool ConditionLogic::overlaps(Region region, Conditions conditions) {
  spend(region.size() + 1);
  return std::ranges::all_of(conditions, [&](const SceneAnimator::Condition& condition) {
    return narrow(region, condition, condition.comparison);
  });
}

// Each rival splits a region into the parts where its first condition fails, where that holds and
// its second fails, and so on. A part that gets past the last rival is an answer.
bool ConditionLogic::can_hold(Conditions wanted, std::span<const Conditions> rivals) {
  struct Part {
    Region region{};
    std::size_t next_rival = 0;
  };
  std::vector<Part> parts(1);
  for (const SceneAnimator::Condition& condition : wanted) {
    if (!narrow(parts[0].region, condition, condition.comparison)) return false;
  }
  while (!parts.empty() && !is_exhausted()) {
    auto [region, rival] = std::move(parts.back());
    parts.pop_back();
    while (rival < rivals.size() && !overlaps(region, rivals[rival])) ++rival;
    if (rival == rivals.size()) return true;
    for (const SceneAnimator::Condition& condition : rivals[rival]) {
      if (!spend(region.size())) break;
      Region failing = region;
      if (narrow(failing, condition, opposite(condition.comparison)))
        parts.push_back({std::move(failing), rival + 1});
      narrow(region, condition, condition.comparison);
    }
  }
  return false;
}

}  // namespace tendon::importers::description
