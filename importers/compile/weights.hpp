#pragma once

#include <array>

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers {

/// One vertex's influences, heaviest first. Unused places have weight 0.
struct VertexWeights {
  std::array<std::uint32_t, kMaxInfluences> bindings{};
  std::array<std::uint16_t, kMaxInfluences> weights{};  ///< They add up to 65535.

  [[nodiscard]] std::size_t count() const;
};

/// Merges, cuts, normalises and quantises the mesh's influences. Warns of a cut that costs more
/// than `tolerance`.
std::vector<VertexWeights> vertex_weights(const SceneMesh& mesh, const Scene& scene,
                                          double tolerance, Report& report);

}  // namespace tendon::importers
