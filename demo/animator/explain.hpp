#pragma once

// Transitions in words: what each waits for, and why it is not taken.

#include <string>
#include <tendon/animator_graph.hpp>
#include <vector>

namespace demo {

/// Without the armature's name, which Blender puts before each, as in "Armature|Walk".
std::string_view short_name(const tendon::Clip& clip);

/// Such as "idle -> run" or "any state -> jump".
std::string transition_name(const tendon::Animator& animator, std::size_t layer,
                            std::size_t transition);

/// As a description has it, such as "speed > 0.1 && !crouching, after 0.9".
std::string transition_rule(const tendon::Animator& animator, std::size_t layer,
                            std::size_t transition);

/// A line for each condition that fails, with its parameter's value, or else one for the other
/// obstacle. Empty if the next frame takes the transition.
std::vector<std::string> obstacles(const tendon::AnimatorState& state, std::size_t layer,
                                   std::size_t transition);

/// The transitions that can leave a state, in the order in which they are tried.
std::vector<std::size_t> transitions_from(const tendon::Animator& animator, std::size_t layer,
                                          std::size_t state);

}  // namespace demo
