#pragma once

#include "compile/skeleton.hpp"
#include "tendon/importers/report.hpp"

namespace tendon::importers {

/// The sections of the scene's skin, meshes and textures.
std::vector<Section> compile_meshes(const Scene& scene, const CompiledSkeleton& skeleton,
                                    Report& report);

}  // namespace tendon::importers
