#pragma once

#include "compile/skeleton.hpp"
#include "tendon/asset.hpp"

namespace tendon::importers {

/// Nothing if no joint has a spring or a collider.
std::optional<Section> compile_springs(const Scene& scene, const CompiledSkeleton& skeleton);

/// Gives them back to the joints of the asset's scene.
void read_springs(const Asset& asset, Scene& scene);

}  // namespace tendon::importers
