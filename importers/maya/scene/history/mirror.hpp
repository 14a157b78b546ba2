#pragma once

#include "maya/scene/history/surface.hpp"

namespace tendon::importers::ma {

/// Binds the settings of a polyMirror. Once they have settled, the result adds the mirror image to
/// a surface. It returns false, and changes nothing, if Maya's order of the points would not be
/// known.
std::function<bool(Surface&)> bind_mirror(const Inputs& in);

}  // namespace tendon::importers::ma
