#include "load/description/state_groups.hpp"

#include <fmt/format.h>

#include <set>

namespace tendon::importers::description {

StateGroups::StateGroups(std::span<const SceneAnimator::State> states, const Json* groups)
    : state_count_{states.size()},
      states_{"state", states},
      states_and_groups_{groups != nullptr ? "state or earlier group" : "state", states} {
  if (groups == nullptr) return;
  std::size_t members = 0;
  for (const Json& group : groups->members()) {
    const std::string name = group.key().string();
    if (states_.find(name))
      group.key().fail(fmt::format("\"{}\" is a state; give the group another name", name));
    members += groups_.emplace_back(expand(group, std::nullopt)).size();
    if (members > kMostExpanded)
      group.key().fail(
          fmt::format("the groups hold too many states; the limit is {} in all", kMostExpanded));
    states_and_groups_.add(name);
  }
}

std::size_t StateGroups::one_state(const Json& name) const {
  if (states_and_groups_.find(name.string()).value_or(0) >= state_count_)
    name.fail(fmt::format("\"{}\" is a group, and a transition goes to one state", name.string()));
  return name.index_in(states_);
}

std::vector<std::size_t> StateGroups::sources(const Json& from, std::size_t to) const {
  std::vector<std::size_t> states = expand(from, to);
  if (states.empty())
    from.fail(R"(this holds no state but "to"; to start that state again, name it in "from")");
  return states;
}

std::vector<std::size_t> StateGroups::expand(const Json& list,
                                             std::optional<std::size_t> skipped) const {
  if (list.items().empty()) list.fail_expecting("a state, or a list of states");
  std::vector<std::size_t> states;
  std::set<std::size_t> seen;
  const auto add = [&](std::size_t state) {
    if (seen.insert(state).second) states.push_back(state);
  };
  for (const Json& name : list.items()) {
    const std::size_t index = name.index_in(states_and_groups_);
    if (index < state_count_) {
      add(index);
      continue;
    }
    for (const std::size_t state : groups_[index - state_count_]) {
      if (state != skipped) add(state);
    }
  }
  return states;
}

}  // namespace tendon::importers::description
