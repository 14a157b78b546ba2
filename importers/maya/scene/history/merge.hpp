#pragma once

#include "maya/scene/history/surface.hpp"

namespace tendon::importers::ma {

/// Replays a polyMergeVert. Returns false, and changes nothing, unless it is beyond doubt which
/// points Maya merges and that every face stays.
bool merge_vertices(const Node& node, Surface& surface);

}  // namespace tendon::importers::ma
