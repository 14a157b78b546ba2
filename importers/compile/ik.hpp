#pragma once

#include "compile/skeleton.hpp"
#include "tendon/asset.hpp"
#include "tendon/importers/scene_ik.hpp"

namespace tendon::importers {

/// The scene must have feet, gazes or hands.
Section compile_ik(const Scene& scene, const CompiledSkeleton& skeleton);

/// Null if the asset declares none.
std::shared_ptr<const SceneIk> read_ik(const Asset& asset);

}  // namespace tendon::importers
