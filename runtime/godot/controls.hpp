#pragma once

// The methods and signals of one character. TendonAnimator has them as they are. In TendonCrowd,
// each begins with the index of a member.

#include "character_node.hpp"

namespace tendon::godot {

void add_controls(const Class& its_class, bool is_crowd);

void emit_signal(const CharacterNode& node, std::size_t member, const Happening& happening);

}  // namespace tendon::godot
