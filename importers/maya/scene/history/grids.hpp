#pragma once

// The primitives that are made of flat grids. Both are centred on the origin.

#include "scene/polygons.hpp"

namespace tendon::importers::ma {

/// How a cube's six sides share the texture: Maya's `createUVs`.
enum class CubeUvs { kNone, kUnscaled, kEachSide, kTogether, kTogetherInProportion };

/// The same for a plane.
enum class PlaneUvs { kNone, kFilled, kInProportion };

/// `cells` says how many faces there are along each axis, and is at least 1.
Polygons make_cube(const glm::dvec3& size, const glm::ivec3& cells, CubeUvs uvs);

/// It faces up, and its second axis runs along -z.
Polygons make_plane(const glm::dvec2& size, const glm::ivec2& cells, PlaneUvs uvs);

}  // namespace tendon::importers::ma
