#pragma once

#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {

/// Three curves of angles can be set to turn as one quaternion, as HumanIK's controls are. This
/// makes that turn the source of the angles that they feed.
void connect_quaternion_curves(Graph& graph);

}  // namespace tendon::importers::ma
