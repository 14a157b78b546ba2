#pragma once

// A figure as text that stays valid under almost any change, which no real format does. So nearly
// every input reaches the analysis, with a joint lost, moved, renamed or hung from another.
//
// Each line is a joint: `name parent x y z depth swing`. The position is in model space. A joint
// whose parent is no earlier one is a root. It carries one vertex, `depth` below it, unless that is
// negative. In the clip "walk" it swings about X by so many degrees, and the first joint travels.

#include <string>

#include "tendon/importers/scene.hpp"

namespace tendon::test {

/// Lines that are no joint are passed over.
importers::Scene read_joint_list(std::string_view text);

/// The scene's joints at rest, with a gait in which opposite legs swing opposite ways.
std::string write_joint_list(const importers::Scene& scene, bool is_skinned);

}  // namespace tendon::test
