#pragma once

#include "text/json.hpp"

namespace tendon::importers::description {

/// Reads a "figure", whose names are the scene's, and replaces what the scene had stated.
void state_figure(const Json& json, Scene& scene);

/// Reads "x", "-x" and the like, but for the axis that is up.
glm::dvec3 parse_level_axis(const Json& json, UpAxis up);

}  // namespace tendon::importers::description
