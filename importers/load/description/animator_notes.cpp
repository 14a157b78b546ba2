#include "load/description/animator_notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "load/description/condition_logic.hpp"

namespace tendon::importers::description {
namespace {

void note_unused_parameters(const SceneAnimator& animator, std::span<const Json> parameters,
                            Report& report) {
  std::set<std::string_view> used;
  for (const SceneAnimator::Layer& layer : animator.layers) {
    used.insert(layer.weight_parameter);
    for (const SceneAnimator::State& state : layer.states) {
      used.insert({state.x_parameter, state.y_parameter, state.speed_parameter});
      for (const SceneAnimator::Blend& blend : state.blends)
        used.insert({blend.x_parameter, blend.y_parameter});
    }
    for (const SceneAnimator::Transition& transition : layer.transitions) {
      for (const SceneAnimator::Condition& condition : transition.conditions)
        used.insert(condition.parameter);
    }
  }
  for (const Json& parameter : parameters) {
    const Json name = parameter.key();
    if (used.contains(name.string())) continue;
    report.note(name.place(),
                fmt::format("no condition, blend, speed or weight uses the parameter \"{}\"",
                            name.string()));
  }
}

/// Works out which transitions of a layer can be taken from which states, and notes what follows.
class LayerReview {
 public:
  LayerReview(const SceneAnimator& animator, const SceneAnimator::Layer& layer,
              const Origins& origins, ConditionLogic& logic)
      : layer_{layer}, origins_{origins}, logic_{logic}, exits_(layer.states.size()) {
    for (const SceneAnimator::Parameter& parameter : animator.parameters) {
      if (parameter.is_trigger) no_triggers_.push_back({parameter.name, Comparison::kEqual, 0});
    }
    logic_.spend(animator.parameters.size());
  }

  /// `states` is where the layer's states are written.
  void run(std::span<const Json> states, Report& report) {
    find_exits();
    note_unreached_states(states);
    note_dead_transitions();
    note_swaps();
    if (logic_.is_exhausted()) return;
    for (const auto& [place, remark] : notes_) report.note(place, remark);
  }

 private:
  /// A transition, as one way out of one state.
  struct Exit {
    std::size_t transition = 0;
    std::size_t to = 0;
    bool is_open = false;  ///< Some values of the parameters lead to its being taken.
  };

  [[nodiscard]] const SceneAnimator::Transition& transition_of(const Exit& exit) const {
    return layer_.transitions[exit.transition];
  }

  [[nodiscard]] std::string where(const Exit& exit) const {
    const Place place = origins_[exit.transition]->place();
    return fmt::format("line {}, column {}", place.line, place.column);
  }

  /// The exits that a state has before `exit` and that wait no longer, so that they win if they
  /// hold.
  [[nodiscard]] std::vector<const Exit*> rivals_of(std::size_t state, const Exit& exit) const {
    std::vector<const Exit*> rivals;
    for (const Exit& other : exits_[state]) {
      if (other.transition >= exit.transition || !logic_.spend(1)) break;
      if (other.is_open && transition_of(other).after_cycles <= transition_of(exit).after_cycles)
        rivals.push_back(&other);
    }
    return rivals;
  }

  void add_rivals(std::size_t state, const Exit& exit, std::vector<Conditions>& all) const {
    for (const Exit* rival : rivals_of(state, exit))
      all.emplace_back(transition_of(*rival).conditions);
  }

  void find_exits() {
    const Names states{"state", layer_.states};
    for (std::size_t index = 0; index < layer_.transitions.size(); ++index) {
      const SceneAnimator::Transition& transition = layer_.transitions[index];
      const std::size_t to = states.find(transition.to).value_or(0);
      const auto add_to = [&](std::size_t state) {
        Exit exit{index, to};
        std::vector<Conditions> rivals;
        add_rivals(state, exit, rivals);
        exit.is_open = logic_.can_hold(transition.conditions, rivals);
        exits_[state].push_back(exit);
      };
      if (const std::optional<std::size_t> from = states.find(transition.from)) {
        add_to(*from);
        continue;
      }
      for (std::size_t state = 0; state < exits_.size() && logic_.spend(1); ++state) {
        if (state != to) add_to(state);
      }
    }
  }

  // --- States that no transition reaches ---

  void reach_from(std::size_t start, std::vector<bool>& is_reached) const {
    is_reached[start] = true;
    for (std::vector<std::size_t> waiting{start}; !waiting.empty();) {
      const std::size_t state = waiting.back();
      waiting.pop_back();
      for (const Exit& exit : exits_[state]) {
        if (!exit.is_open || is_reached[exit.to]) continue;
        is_reached[exit.to] = true;
        waiting.push_back(exit.to);
      }
    }
  }

  // Of a chain that is cut off, only the head is noted: `play` reaches the rest through it.
  void note_unreached_states(std::span<const Json> states) {
    std::vector<bool> is_reached(exits_.size());
    reach_from(0, is_reached);
    std::vector<bool> is_covered = is_reached;
    std::vector<std::size_t> heads;
    for (std::size_t state = 0; state < exits_.size(); ++state) {
      if (is_covered[state]) continue;
      heads.push_back(state);
      reach_from(state, is_covered);
    }
    // A head that was found later may lead to one that was found earlier, but not the reverse.
    std::set<std::size_t> noted;
    for (auto head = heads.rbegin(); head != heads.rend(); ++head) {
      if (is_reached[*head]) continue;
      noted.insert(*head);
      reach_from(*head, is_reached);
    }
    for (const std::size_t state : noted) {
      notes_.emplace_back(
          states[state].key().place(),
          fmt::format(
              R"(no transition can reach the state "{}" from "{}", where the layer starts; )"
              "`play` can still reach it",
              layer_.states[state].name, layer_.states[0].name));
    }
  }

  // --- Transitions that are never taken ---

  [[nodiscard]] std::string why_closed(std::size_t state, const Exit& exit) const {
    const Conditions own = transition_of(exit).conditions;
    if (!logic_.can_hold(own)) return "its conditions cannot all hold";
    for (const Exit* rival : rivals_of(state, exit)) {
      const Conditions theirs = transition_of(*rival).conditions;
      if (logic_.can_hold(own, {&theirs, 1})) continue;
      return fmt::format(
          R"(in "{}", the earlier one to "{}" at {} applies whenever it does; put this one first)",
          layer_.states[state].name, transition_of(*rival).to, where(*rival));
    }
    return "whenever it applies, one of the earlier ones does too; put this one first";
  }

  // An entry that is hidden in only some of its states is a general rule with exceptions.
  void note_dead_transitions() {
    std::set<const Json*> alive;
    std::map<const Json*, std::pair<std::size_t, const Exit*>> closed;  // In the order written.
    for (std::size_t state = 0; state < exits_.size(); ++state) {
      for (const Exit& exit : exits_[state]) {
        if (exit.is_open) {
          alive.insert(origins_[exit.transition]);
        } else {
          closed.try_emplace(origins_[exit.transition], state, &exit);
        }
      }
    }
    for (const auto& [origin, first] : closed) {
      if (alive.contains(origin)) continue;
      notes_.emplace_back(origin->place(), "this transition is never taken: " +
                                               why_closed(first.first, *first.second));
    }
  }

  // --- Pairs that swap states in every frame ---

  [[nodiscard]] bool can_follow_at_once(const Exit& exit) const {
    const SceneAnimator::Transition& transition = transition_of(exit);
    return exit.is_open && transition.after_cycles == 0 &&
           (transition.interruptible || transition.duration == 0);
  }

  // Whether both are taken under the same values. A trigger does not stay set, so it counts as 0.
  [[nodiscard]] bool swap_for_ever(const Exit& there, const Exit& back) const {
    std::vector<Conditions> rivals;
    add_rivals(back.to, there, rivals);
    add_rivals(there.to, back, rivals);
    std::vector<SceneAnimator::Condition> wanted = no_triggers_;
    for (const Exit* exit : {&there, &back}) {
      const Conditions conditions = transition_of(*exit).conditions;
      wanted.insert(wanted.end(), conditions.begin(), conditions.end());
    }
    return logic_.can_hold(wanted, rivals);
  }

  // A pair is noted once, at the later of the two.
  void note_swaps_with(std::size_t state, const Exit& there) {
    for (const Exit& back : exits_[there.to]) {
      if (back.transition >= there.transition || !logic_.spend(1)) return;
      if (back.to != state || !can_follow_at_once(back) || !swap_for_ever(there, back)) continue;
      if (!swapping_.emplace(origins_[there.transition], origins_[back.transition]).second)
        continue;
      notes_.emplace_back(
          origins_[there.transition]->place(),
          fmt::format(R"(this transition and the one at {} can hold together, and then swap )"
                      R"("{}" and "{}" in every frame; make their conditions exclude each )"
                      R"(other, or give one an "after")",
                      where(back), layer_.states[state].name, layer_.states[there.to].name));
    }
  }

  void note_swaps() {
    for (std::size_t state = 0; state < exits_.size(); ++state) {
      for (const Exit& there : exits_[state]) {
        if (there.to != state && can_follow_at_once(there)) note_swaps_with(state, there);
      }
    }
  }

  const SceneAnimator::Layer& layer_;
  const Origins& origins_;
  ConditionLogic& logic_;
  std::vector<SceneAnimator::Condition> no_triggers_;  // That each trigger is 0.
  std::vector<std::vector<Exit>> exits_;  // For each state, in the order of the transitions.
  std::set<std::pair<const Json*, const Json*>> swapping_;
  std::vector<std::pair<Place, std::string>> notes_;
};

}  // namespace

void note_likely_mistakes(const SceneAnimator& animator, const Json& json,
                          std::span<const Origins> origins, Report& report) {
  const Json* listed = json.find("parameters");
  const std::span<const Json> parameters =
      listed != nullptr ? listed->members() : std::span<const Json>{};
  note_unused_parameters(animator, parameters, report);

  std::set<std::string> switches;
  for (const Json& parameter : parameters) {
    if (parameter.is(Json::Kind::kBoolean)) switches.insert(parameter.key().string());
  }
  ConditionLogic logic{std::move(switches)};
  for (std::size_t index = 0; index < animator.layers.size() && !logic.is_exhausted(); ++index) {
    // A layer without transitions is one that the game drives with `play`.
    if (animator.layers[index].transitions.empty()) continue;
    LayerReview{animator, animator.layers[index], origins[index], logic}.run(
        json.at("layers").members()[index].at("states").members(), report);
  }
}

}  // namespace tendon::importers::description
