#pragma once

#include <tendon/animator_graph.hpp>

namespace demo {

/// A line with the transition under way and its progress, or else with the current state.
void show_layer_progress(const tendon::AnimatorState& state, std::size_t layer);

/// A table of the transitions that can leave `from`, each with why it is not taken.
void show_transitions(const tendon::AnimatorState& state, std::size_t layer, std::size_t from,
                      float height);

}  // namespace demo
