#pragma once

// Runs one frame for all of a scene's nodes. A hidden node does it, after every script has had its
// turn, so what a script sets in `_process` shows in the same frame.

#include "character_node.hpp"

namespace tendon::godot {

void join_scene_frame(CharacterNode& node);
void leave_scene_frame(const CharacterNode& node);

/// Runs a frame for one node now.
void advance_alone(CharacterNode& node, float seconds);

/// Throws in the middle of a frame, when characters may not be made or destroyed. Signals come
/// after that.
void require_no_frame();

void add_scene_frame_class();
void remove_scene_frame_class();

}  // namespace tendon::godot
