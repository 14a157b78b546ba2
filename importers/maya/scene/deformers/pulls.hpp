#pragma once

// Deformers other than skins, each as a weighted sum of matrices, which is what skinning can do.

#include "maya/scene/history/surface.hpp"

namespace tendon::importers::ma {

/// Gives a matrix in the mesh's own space, for the time that the program last ran.
using MeshMotion = std::function<glm::dmat4()>;

/// One of a deformer's matrices.
struct Pull {
  std::string name{};
  /// May be kept for longer than the surface, and called for any step.
  std::function<MeshMotion(const Inputs&)> bind{};
  /// Set if the matrix simply carries points along with a node.
  std::optional<Binding> joint{};
};

struct Pulls {
  static constexpr std::uint32_t kNone = ~0U;  ///< For the share of a point that stays put.

  std::vector<Pull> pulls{};
  /// By point, under the deformer's numbers. `binding` is a pull or `kNone`. A point's sum to one.
  std::vector<Influence> weights{};
};

/// A deformer on one instance of a shape. The members' weights are between 0 and 1.
struct DeformerSite {
  const AppliedDeformer& deformer;
  /// The finished mesh's. They fit the deformer only if it `is_unchanged`.
  std::span<const glm::dvec3> points{};
  NodeId transform = kNoNode;  ///< The one above the shape.
  glm::dmat4 world{1};         ///< Its world matrix at the first frame.
  bool world_varies = false;
  bool is_first = true;  ///< No earlier deformer has moved the points.
};

/// Also for the jointCluster of a rigid bind.
Pulls cluster_pulls(Graph& graph, const DeformerSite& site);

// These give nothing for settings that joints cannot follow.
std::optional<Pulls> wire_pulls(Graph& graph, const DeformerSite& site);
std::optional<Pulls> lattice_pulls(Graph& graph, const DeformerSite& site);

/// What a deformer's envelope leaves of a motion.
inline glm::dmat4 with_envelope(const glm::dmat4& motion, double envelope) {
  return motion * envelope + glm::dmat4{1 - envelope};
}

}  // namespace tendon::importers::ma
