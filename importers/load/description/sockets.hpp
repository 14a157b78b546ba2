#pragma once

#include "text/json.hpp"

namespace tendon::importers::description {

/// Applies the value of "sockets". Each becomes a joint, after those that the scene has.
void add_sockets(const Json& sockets, Scene& scene, const Context& context);

}  // namespace tendon::importers::description
