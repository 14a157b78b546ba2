// A cluster's weights apply to its handle's own transform, but whatever is above the handle moves
// every point of the cluster in full. So a point lies between where these two would take it.

#include "maya/scene/deformers/pulls.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"

namespace tendon::importers::ma {
namespace {

enum class ClusterPart : std::uint8_t { kHandle, kAboveHandle };

struct Cluster {
  Stage stage{};
  glm::dmat4 unplace{1};
  NodeId handle = kNoNode;  // None if no transform drives the cluster directly.
  bool relative = false;    // It ignores whatever is above its handle.
};

Cluster read_cluster(const Document& document, const AppliedDeformer& deformer) {
  const Node& node = document[deformer.stage.node];
  const Endpoint source = source_of(node, {"ma", "matrix"});
  Cluster cluster{deformer.stage, inverse_or_identity(deformer.placement)};
  if (Name{"wm", "worldMatrix"}.is(Plug{source.plug}.name) && is_transform(document[source.node])) {
    cluster.handle = source.node;
    cluster.relative = stored_number(node, {"rel", "relative"}, 0) != 0;
  }
  return cluster;
}

// The handle's world matrix as the part sees it. `wcm` is the handle's own transform when it was
// bound, and `pm` is the inverse of its world matrix then.
MeshMotion bind_handle_matrix(const Inputs& in, const Cluster& cluster, ClusterPart part) {
  if (part == ClusterPart::kAboveHandle) {
    return [above = in.of(cluster.handle).matrix("pm"), bound = in.matrix("wcm")] {
      return *above * *bound;
    };
  }
  if (!cluster.relative) return [world = in.matrix("ma")] { return *world; };
  return [own = in.of(cluster.handle).matrix("m"), bound = in.matrix("wcm"),
          unbind = in.matrix("pm")] { return inverse_or_identity(*bound * *unbind) * *own; };
}

MeshMotion bind_cluster_motion(const Inputs& in, const Cluster& cluster, ClusterPart part) {
  const Inputs own = in.of(cluster.stage.node);
  return [handle = bind_handle_matrix(own, cluster, part), unbind = own.matrix("pm"),
          geometry = own.matrix("gm", cluster.stage.index), envelope = own.number("en"),
          unplace = cluster.unplace] {
    const glm::dmat4 to_world = *geometry * unplace;
    return with_envelope(inverse_or_identity(to_world) * handle() * *unbind * to_world, *envelope);
  };
}

// The handle or its parent can be the joint if the mesh stays where it was bound.
std::optional<Binding> cluster_as_joint(Graph& graph, const DeformerSite& site,
                                        const Cluster& cluster, ClusterPart part) {
  if (cluster.handle == kNoNode || cluster.relative || site.world_varies) return std::nullopt;
  const bool whole = part == ClusterPart::kHandle;
  const Inputs in = graph.watch(cluster.stage.node);
  const Matrix unbind = in.matrix("pm");
  const Matrix geometry = in.matrix("gm", cluster.stage.index);
  const Number envelope = in.number("en");
  const Matrix bound = whole ? nullptr : in.matrix("wcm");
  const Matrix offset = whole ? nullptr : in.of(cluster.handle).matrix("opm");
  graph.settle();
  const glm::dmat4 to_world = *geometry * cluster.unplace;
  if (graph.varies(in.step()) || *envelope != 1 || !is_same_place(site.world, to_world)) {
    return std::nullopt;
  }
  if (whole) return Binding{cluster.handle, *unbind * to_world};
  const Node& handle = graph.document()[cluster.handle];
  if (handle.parent == kNoNode || stored_number(handle, {"it", "inheritsTransform"}, 1) == 0) {
    return std::nullopt;
  }
  return Binding{handle.parent, *offset * *bound * *unbind * to_world};
}

// Whether anything above the handle may move the points.
bool is_carried(Graph& graph, const Cluster& cluster) {
  if (cluster.handle == kNoNode || cluster.relative) return false;
  const Inputs in = graph.watch(cluster.stage.node);
  const MeshMotion motion = bind_cluster_motion(in, cluster, ClusterPart::kAboveHandle);
  graph.settle();
  return graph.varies(in.step()) || !is_same_place(motion(), glm::dmat4{1});
}

}  // namespace

Pulls cluster_pulls(Graph& graph, const DeformerSite& site) {
  const Document& document = graph.document();
  const Cluster cluster = read_cluster(document, site.deformer);
  const std::string& name =
      document[cluster.handle == kNoNode ? cluster.stage.node : cluster.handle].name;
  Pulls result;
  const auto add = [&](ClusterPart part, std::string_view suffix) {
    result.pulls.push_back(
        {name + std::string{suffix},
         [=](const Inputs& in) { return bind_cluster_motion(in, cluster, part); },
         cluster_as_joint(graph, site, cluster, part)});
    return static_cast<std::uint32_t>(result.pulls.size() - 1);
  };
  const std::uint32_t handle = add(ClusterPart::kHandle, "");
  const std::uint32_t above =
      is_carried(graph, cluster) ? add(ClusterPart::kAboveHandle, ".parent") : Pulls::kNone;
  for (const auto& [point, weight] : site.deformer.members) {
    result.weights.push_back({point, handle, static_cast<float>(weight)});
    result.weights.push_back({point, above, static_cast<float>(1 - weight)});
  }
  return result;
}

}  // namespace tendon::importers::ma
