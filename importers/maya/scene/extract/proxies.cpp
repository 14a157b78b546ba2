#include "maya/scene/extract/proxies.hpp"

#include <algorithm>

#include "maya/scene/graph/nodes/geometry.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"
#include "maya/scene/history/replay.hpp"

namespace tendon::importers::ma {
namespace {

// Rigid parts are a proxy if they have this share of the skin's area. A proxy covers the same body,
// so it has about as much. A hat, eyes or a sword have far less.
constexpr double kLeastProxyArea = 1.0 / 3;
// A point is on the skin if the ball around some face is within this share of the root of the
// skin's area. On a person that is 4 cm, which is less than a head sticks out of a body.
constexpr double kNearSkin = 0.03;
// Enough faces of a part to tell whether most of it is on the skin.
constexpr std::size_t kSampledFaces = 32;

// Whether the shape hangs from a joint, or from a transform that a constraint moves, or is moved by
// clusters.
bool rides_on_rig(const Document& document, NodeId shape) {
  const auto constrains = [&](const Connection& input) {
    return document[input.from.node].type.ends_with("Constraint");
  };
  for (NodeId id = document[shape].parent; id != kNoNode; id = document[id].parent) {
    if (is_joint(document[id]) || std::ranges::any_of(document[id].inputs, constrains)) return true;
  }
  return std::ranges::any_of(trace_history(document, {shape}), [&](const Stage& stage) {
    return document[stage.node].type == "cluster";
  });
}

NodeId nearest_layer(const Document& document, NodeId shape) {
  for (NodeId id = shape; id != kNoNode; id = document[id].parent) {
    const NodeId layer = layer_of(document[id]);
    if (layer != kNoNode && !document[layer].name.ends_with("defaultLayer")) return layer;
  }
  return kNoNode;
}

struct FaceBall {
  glm::dvec3 centre{0};
  double radius = 0;
};

// In the world, at the first frame.
struct PlacedMesh {
  std::vector<FaceBall> faces{};
  double area = 0;
};

PlacedMesh place_mesh(Graph& graph, History& history, NodeId shape) {
  Surface surface = history.build({shape});
  const Inputs in = graph.watch(shape);
  const Matrix world = in.matrix("wm");
  std::vector<Deformer> deformers;
  for (const AppliedDeformer& deformer : surface.deformers) {
    const Inputs own = in.of(deformer.stage.node);
    if (!deformer.is_unchanged()) continue;
    if (own.node().type == "skinCluster") {
      deformers.push_back(
          bind_skin(own, read_skin_weights(own.node(), deformer.destinations.size())));
    } else if (own.node().type == "cluster") {
      deformers.push_back(bind_cluster(own, deformer.stage.index, deformer.members));
    }
  }
  graph.settle();
  Polygons& mesh = surface.polygons;
  for (const Deformer& deform : deformers) deform(mesh.points);
  surface.transform(*world);
  PlacedMesh placed;
  for (const Polygons::Face& face : mesh.faces) {
    placed.area += glm::length(mesh.area(face, mesh.points)) / 2;
    const auto corners = std::span{mesh.corners}.subspan(face.begin, face.end - face.begin);
    FaceBall& ball = placed.faces.emplace_back();
    for (const Polygons::Corner& corner : corners) {
      ball.centre += mesh.points[corner.point] / static_cast<double>(corners.size());
    }
    for (const Polygons::Corner& corner : corners) {
      ball.radius = std::max(ball.radius, glm::distance(ball.centre, mesh.points[corner.point]));
    }
  }
  return placed;
}

double area_on_skin(const PlacedMesh& part, const PlacedMesh& skin) {
  const double reach = kNearSkin * std::sqrt(skin.area);
  const std::size_t samples = std::min(part.faces.size(), kSampledFaces);
  double area = 0;
  for (std::size_t i = 0; i < samples; ++i) {
    const glm::dvec3& point = part.faces[i * part.faces.size() / samples].centre;
    const auto is_near = [&](const FaceBall& ball) {
      return glm::distance(point, ball.centre) <= ball.radius + reach;
    };
    if (std::ranges::any_of(skin.faces, is_near)) area += part.area / static_cast<double>(samples);
  }
  return area;
}

// The rigid parts on one display layer.
struct LayerParts {
  std::vector<NodeId> shapes{};
  double area = 0;
  double on_skin = 0;
};

}  // namespace

Proxy find_proxy(Graph& graph, std::span<const NodeId> skins, std::span<const NodeId> shown) {
  const Document& document = graph.document();
  std::vector<NodeId> riders;
  std::ranges::copy_if(shown, std::back_inserter(riders),
                       [&](NodeId shape) { return rides_on_rig(document, shape); });
  if (riders.empty()) return {};
  History history{graph};
  PlacedMesh skin;
  for (const NodeId shape : skins) {
    const PlacedMesh one = place_mesh(graph, history, shape);
    skin.faces.insert(skin.faces.end(), one.faces.begin(), one.faces.end());
    skin.area += one.area;
  }
  std::map<NodeId, LayerParts> layers;
  double area = 0;
  for (const NodeId shape : riders) {
    const PlacedMesh part = place_mesh(graph, history, shape);
    area += part.area;
    const NodeId id = nearest_layer(document, shape);
    if (id == kNoNode) continue;
    LayerParts& layer = layers[id];
    layer.shapes.push_back(shape);
    layer.area += part.area;
    layer.on_skin += area_on_skin(part, skin);
  }
  Proxy proxy{.exists = area >= kLeastProxyArea * skin.area};
  double layered_area = 0;
  for (const auto& [id, layer] : layers) {
    if (layer.on_skin <= layer.area / 2) continue;
    layered_area += layer.area;
    proxy.layered.insert(proxy.layered.end(), layer.shapes.begin(), layer.shapes.end());
  }
  if (!(layered_area >= kLeastProxyArea * skin.area)) proxy.layered.clear();
  std::ranges::sort(proxy.layered);
  return proxy;
}

NodeId layer_of(const Node& node) { return source_of(node, {"do", "drawOverride"}).node; }

}  // namespace tendon::importers::ma
