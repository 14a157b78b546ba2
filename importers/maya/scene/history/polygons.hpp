#pragma once

#include "maya/scene/reader/values.hpp"
#include "scene/polygons.hpp"

namespace tendon::importers::ma {

bool holds_points(const Node& mesh);

/// In centimetres. Every index in the result is in range.
Polygons read_polygons(const Node& mesh);

/// Makes the edges smooth whose faces meet at no more than `angle`, and the others hard.
void soften_edges(Polygons& mesh, std::span<const IndexRange> edges, double angle);

}  // namespace tendon::importers::ma
