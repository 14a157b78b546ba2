#pragma once

#include "maya/scene/graph/history.hpp"
#include "maya/scene/graph/nurbs.hpp"

namespace tendon::importers::ma {

/// Moves points, in the space of their shape, as they are at the time being evaluated.
using Deformer = std::function<void(std::vector<glm::dvec3>& points)>;

/// `in` is the skinCluster's, and each of the `weights` must be for one of the points.
Deformer bind_skin(const Inputs& in, std::span<const Influence> weights);

/// The same for a cluster, on the shape that has that index among those it deforms.
Deformer bind_cluster(const Inputs& in, int shape, std::vector<ClusterWeight> members);

/// All the history of a curve or a NURBS surface of `size` control vertices, with a doubt for each
/// stage that cannot be evaluated.
Deformer bind_stages(const Inputs& in, std::span<const Stage> stages, std::size_t size);

/// Binds the deformed curve that feeds the node's `attribute`. Empty, with a doubt, if there is no
/// such curve or it exists only as history.
std::function<Nurbs()> bind_curve(const Inputs& in, const Name& attribute);

}  // namespace tendon::importers::ma
