#pragma once

#include <glm/ext/matrix_double3x3.hpp>

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Turns the scene about X so that `up` is up, and multiplies every length by `scale`, which must
/// be positive. Only the roots turn: every joint keeps its own axes, so its name still means the
/// same frame. Curves are left alone, as they have no known unit.
void convert(Scene& scene, UpAxis up, double scale);

/// The same for any rotation. The scene keeps what it says its up axis is.
void turn_scene(Scene& scene, const glm::dmat3& rotation);

}  // namespace tendon::importers
