#pragma once

// The chain of nodes that a mesh or a curve passes through, and the point data that they hold.

#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {

struct Stage {
  NodeId node = kNoNode;
  int index = 0;  ///< A deformer can work on several shapes.
};

bool is_curve_shape(const Node& node);
bool is_nurbs_shape(const Node& node);  ///< A curve or a surface.

/// From `output` upstream, as far as one piece of geometry is passed along. A polyUnite or a
/// polySeparate is the last.
std::vector<Stage> trace_history(const Document& document, Endpoint output);

/// The offsets that a shape, a tweak or a polyTweak adds to `size` points, in centimetres.
/// Empty if it has none. Those that are driven are as at the first time, and `in` depends on them.
std::vector<glm::dvec3> read_offsets(const Inputs& in, Stage stage, std::size_t size);

/// The components of one kind that a groupParts or a modelling node works on.
std::vector<IndexRange> read_components(const Node& node, std::string_view kind, std::size_t size);

/// A skinCluster's weights on the first `size` points, by point. `binding` is the influence's
/// index. None is zero, and they are not normalised.
std::vector<Influence> read_skin_weights(const Node& cluster, std::size_t size);

struct ClusterWeight {
  std::uint32_t point = 0;
  double weight = 1;
};

/// The points of a cluster or a like deformer, in order. `stages` start at that node, and `kind` is
/// "vtx" or "cv". Nothing if an expression of tags chooses them.
std::optional<std::vector<ClusterWeight>> read_cluster_weights(const Document& document,
                                                               std::span<const Stage> stages,
                                                               std::string_view kind,
                                                               std::size_t size);

}  // namespace tendon::importers::ma
