#pragma once

// Maya can reference an FBX file as if it were a scene, and then edit and animate its nodes.

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

/// Statements that create a node for each of the model's joints, in their order, and then curves
/// that play its first clip.
std::string statements_for(const ReferencedModel& model);

}  // namespace tendon::importers::ma
