#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Throws an `ImportError` that names the first part of the scene that breaks a rule of scene.hpp
/// or a limit. Motions are checked as they are sampled, with `fault_of`.
void check_scene(const Scene& scene);

/// What is wrong with the transform; null if nothing is.
const char* fault_of(const Trs& transform);

}  // namespace tendon::importers
