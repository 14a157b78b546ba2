#pragma once

#include "compile/skeleton.hpp"
#include "compile/weights.hpp"

namespace tendon::importers {

struct CompiledSkin {
  Section section;
  std::size_t palette_size = 0;
  /// For each mesh, the palette entry of each binding that its vertices use.
  std::vector<std::vector<std::uint16_t>> entries;
};

/// For each target, how its weight follows its channel. The other fields are zero.
std::vector<format::Morph> morph_shapes(std::span<const SceneMorph> targets);

/// One palette for all the scene's meshes. `weights` has an element for each of them.
CompiledSkin compile_skin(const Scene& scene, std::span<const std::vector<VertexWeights>> weights,
                          const CompiledSkeleton& skeleton);

}  // namespace tendon::importers
