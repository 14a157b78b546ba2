#pragma once

#include "compile/skeleton.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::importers {

/// The sections of the scene's skin and meshes. `tolerance` is the clips'.
std::vector<Section> compile_meshes(const Scene& scene, const CompiledSkeleton& skeleton,
                                    const CompileOptions& options, double tolerance,
                                    Report& report);

}  // namespace tendon::importers
