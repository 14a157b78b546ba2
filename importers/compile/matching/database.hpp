#pragma once

#include "compile/skeleton.hpp"
#include "tendon/asset.hpp"
#include "tendon/importers/report.hpp"

namespace tendon::importers {

/// The scene must have a motion database.
Section compile_motion_database(const Scene& scene, const CompiledSkeleton& skeleton,
                                Report& report);

/// Null if the asset has none.
std::shared_ptr<const SceneMotionDatabase> read_motion_database(const Asset& asset);

}  // namespace tendon::importers
