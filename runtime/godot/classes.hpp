#pragma once

// The nodes that the add-on gives to Godot.

namespace tendon::godot {

void add_animator_class();
void add_crowd_class();

}  // namespace tendon::godot
