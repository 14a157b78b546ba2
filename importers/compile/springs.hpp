#pragma once

#include "compile/skeleton.hpp"
#include "tendon/asset.hpp"

namespace tendon::importers {

/// None if no joint has a spring or a collider.
std::vector<Section> compile_springs(const Scene& scene, const CompiledSkeleton& skeleton);

/// Gives them back to the joints of the asset's scene.
void read_springs(const Asset& asset, Scene& scene);

}  // namespace tendon::importers
