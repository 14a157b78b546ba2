#pragma once

#include "text/json.hpp"

namespace tendon::importers::description {

/// Applies the "clips" of a whole description, and returns their names.
std::vector<std::string> edit_clips(const Json& description, Scene& scene, const Context& context);

}  // namespace tendon::importers::description
