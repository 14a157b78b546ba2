#pragma once

// The sections that give clips and joints second names. A blob has them only if it needs them.

#include "compile/skeleton.hpp"
#include "tendon/asset.hpp"

namespace tendon::importers {

std::optional<Section> compile_aliases(std::span<const SceneClip> clips);

std::optional<Section> compile_roles(const CompiledSkeleton& skeleton);

/// Gives the scene's clips their aliases and its joints their roles.
void read_labels(const Asset& asset, Scene& scene);

}  // namespace tendon::importers
