#pragma once

// Decides whether conditions can hold together. Each compares one parameter with a number, so what
// several of them leave a parameter is an interval with holes in it.

#include <map>
#include <set>
#include <span>

#include "tendon/importers/scene_animator.hpp"

namespace tendon::importers::description {

using Conditions = std::span<const SceneAnimator::Condition>;

/// Reasons in floats, as the runtime compares. The problem is as hard as satisfiability, so all
/// questions share one allowance of work.
class ConditionLogic {
 public:
  /// `switches` names the parameters that are only ever 0 or 1.
  explicit ConditionLogic(std::set<std::string> switches) : switches_{std::move(switches)} {}

  /// Whether some values of the parameters meet all of `wanted`, and fail each of `rivals`.
  bool can_hold(Conditions wanted, std::span<const Conditions> rivals = {});

  /// Counts work of the caller's own. Returns whether there is any left.
  bool spend(std::size_t steps);
  /// Once this is so, the answers mean nothing.
  [[nodiscard]] bool is_exhausted() const { return steps_left_ == 0; }

 private:
  struct Interval {
    float low = 0;  // Both ends belong to it.
    float high = 0;
    std::set<float> holes{};
  };
  using Region = std::map<std::string_view, Interval>;

  bool narrow(Region& region, const SceneAnimator::Condition& condition, Comparison comparison);
  bool overlaps(Region region, Conditions conditions);

  // Far more than a state machine that a person wrote needs, and well under a second.
  static constexpr std::size_t kMostSteps = 4'000'000;

  std::set<std::string> switches_;
  std::size_t steps_left_ = kMostSteps;
};

}  // namespace tendon::importers::description
