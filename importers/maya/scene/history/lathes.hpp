#pragma once

// The primitives that are turned about the y axis. All are centred on the origin, and have `sides`
// faces around that axis, which is at least 3.

#include "scene/polygons.hpp"

namespace tendon::importers::ma {

/// Each cap is one face if `cap_bands` is 0, and otherwise that many bands around a centre.
Polygons make_cylinder(double radius, double height, int sides, int bands, int cap_bands);

/// Its base is one face.
Polygons make_cone(double radius, double height, int sides, int bands);

/// `bands` is at least 3.
Polygons make_sphere(double radius, int sides, int bands);

/// `bands` is at least 3. `twist` turns them about the tube's centre line.
Polygons make_torus(double radius, double tube_radius, double twist, int sides, int bands);

}  // namespace tendon::importers::ma
