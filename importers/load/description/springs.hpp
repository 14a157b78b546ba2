#pragma once

#include "tendon/importers/scene.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// Applies the description's "colliders" and "springs".
void add_springs(const Json& description, Scene& scene);

}  // namespace tendon::importers::description
