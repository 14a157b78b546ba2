#pragma once

#include "tendon/importers/scene_animator.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// Finds a layer's states by their own names and by those of its "groups".
class StateGroups {
 public:
  /// Of a layer's transitions, and of the members of its groups. Without a bound, a small file
  /// could stand for more than memory holds.
  static constexpr std::size_t kMostExpanded = std::size_t{1} << 20;

  /// `groups` may be null.
  StateGroups(std::span<const SceneAnimator::State> states, const Json* groups);

  /// The index of the state that `name` names, which may not be a group.
  [[nodiscard]] std::size_t one_state(const Json& name) const;
  /// The states of a transition's "from", each once. A group does not give `to`.
  [[nodiscard]] std::vector<std::size_t> sources(const Json& from, std::size_t to) const;

 private:
  [[nodiscard]] std::vector<std::size_t> expand(const Json& list,
                                                std::optional<std::size_t> skipped) const;

  std::size_t state_count_;
  Names states_;
  Names states_and_groups_;  // The states come first.
  std::vector<std::vector<std::size_t>> groups_;
};

}  // namespace tendon::importers::description
