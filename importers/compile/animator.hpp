#pragma once

#include "compile/skeleton.hpp"
#include "tendon/asset.hpp"

namespace tendon::importers {

/// The section for the scene's animator, which it must have.
std::vector<Section> compile_animator(const Scene& scene, const CompiledSkeleton& skeleton);

/// Null if the asset has no animator.
std::shared_ptr<const SceneAnimator> read_animator(const Asset& asset);

}  // namespace tendon::importers
