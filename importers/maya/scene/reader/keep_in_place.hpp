#pragma once

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

/// Changes the transform of a node that has just been taken from `old_parent`, so that it is where
/// it was in the world. MEL's `parent` does that unless it is given `-relative`.
void keep_in_place(Document& document, NodeId moved, NodeId old_parent);

}  // namespace tendon::importers::ma
