// Meshes do not flow through the graph. So a follicle finds its triangle once, in the mesh that the
// history gives, and each frame deforms only those three points.

#include "maya/scene/extract/mesh_follicles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "maya/scene/extract/morph_targets.hpp"
#include "maya/scene/graph/nodes/follicle.hpp"
#include "maya/scene/graph/nodes/geometry.hpp"
#include "maya/scene/transform_stack.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

constexpr Name kFollicleMesh{"inm", "inputMesh"};

struct CarrierMesh {
  Surface surface{};
  std::vector<MorphTarget> targets{};
  std::vector<std::uint32_t> triangles{};  // Three corners for each.
};

// Builds each mesh when a follicle first needs it. That has a graph of its own, since the scene's
// is then in the middle of binding.
class CarrierMeshes {
 public:
  CarrierMeshes(const Document& document, double seconds) : graph_{document, seconds} {}

  const CarrierMesh& of(Endpoint output) {
    const auto [entry, fresh] = meshes_.try_emplace({output.node, Plug{output.plug}.first()});
    CarrierMesh& mesh = entry->second;
    if (!fresh) return mesh;
    if (!history_) history_.emplace(graph_);
    Report said_of_the_mesh;
    mesh.surface = history_->build(output);
    mesh.targets = read_morph_targets(graph_.document(), *history_, mesh.surface, said_of_the_mesh);
    for (const Polygons::Face& face : mesh.surface.polygons.faces) {
      triangulate(mesh.surface.polygons, face, mesh.triangles);
    }
    return mesh;
  }

 private:
  Graph graph_;
  std::optional<History> history_;
  std::map<std::pair<NodeId, int>, CarrierMesh> meshes_;
};

// A place on a triangle. The follicle's position and its slopes are weighted sums of the points.
struct Pin {
  std::array<std::uint32_t, 3> points{};
  glm::dvec3 position{0};
  glm::dvec3 along_u{0};
  glm::dvec3 along_v{0};
};

std::optional<Pin> find_pin(const CarrierMesh& carrier, const glm::dvec2& uv) {
  // UVs are floats, so a follicle on a border may lie outside by this share of its triangle.
  constexpr double kRounding = 1e-3;
  const Polygons& mesh = carrier.surface.polygons;
  std::optional<Pin> best;
  double best_margin = -kRounding;
  for (std::size_t first = 0; first < carrier.triangles.size(); first += 3) {
    Pin pin;
    glm::dmat3 to_uv{0};
    for (int i = 0; i < 3; ++i) {
      const Polygons::Corner& corner = mesh.corners[carrier.triangles[first + i]];
      pin.points.at(i) = corner.point;
      if (corner.uv >= 0) to_uv[i] = {mesh.uvs[corner.uv], 1};
    }
    if (glm::determinant(to_uv) == 0) continue;
    const glm::dmat3 from_uv = glm::inverse(to_uv);
    pin = {pin.points, from_uv * glm::dvec3{uv, 1}, from_uv[0], from_uv[1]};
    // On a mirrored shell of UVs, u and v would give the normal of the back.
    if (glm::determinant(to_uv) < 0) pin.along_v = -pin.along_v;
    const double margin = std::min({pin.position.x, pin.position.y, pin.position.z});
    if (!(margin > best_margin)) continue;
    best = pin;
    best_margin = margin;
  }
  return best;
}

// The entries that are for the pin's points, which they then name by 0, 1 and 2.
template <class Entry>
std::vector<Entry> on_pin(std::span<const Entry> all, std::uint32_t Entry::*point,
                          const AppliedDeformer& deformer, const Pin& pin) {
  std::vector<Entry> kept;
  for (const Entry& entry : all) {
    const auto found = std::ranges::find(pin.points, deformer.destinations[entry.*point]);
    if (found == pin.points.end()) continue;
    kept.emplace_back(entry).*point = static_cast<std::uint32_t>(found - pin.points.begin());
  }
  return kept;
}

// Empty for one that does not move the pin, or cannot be evaluated.
Deformer bind_deformer(const Inputs& follicle, const AppliedDeformer& deformer, const Pin& pin) {
  const Inputs in = follicle.of(deformer.stage.node);
  const auto members =
      on_pin<ClusterWeight>(deformer.members, &ClusterWeight::point, deformer, pin);
  Deformer deform;
  if (in.node().type == "skinCluster") {
    deform =
        bind_skin(in, on_pin<Influence>(read_skin_weights(in.node(), deformer.destinations.size()),
                                        &Influence::vertex, deformer, pin));
  } else if (members.empty()) {
    return {};
  } else if (in.node().type == "cluster") {
    deform = bind_cluster(in, deformer.stage.index, members);
  } else {
    in.doubt(fmt::format("of type {} does not move follicles", in.node().type));
    return {};
  }
  return [deform, placement = deformer.placement,
          back = inverse_or_identity(deformer.placement)](std::vector<glm::dvec3>& points) {
    for (glm::dvec3& point : points) point = transform_point(back, point);
    deform(points);
    for (glm::dvec3& point : points) point = transform_point(placement, point);
  };
}

// How much of the target at `peak` counts. Between two peaks, those two are mixed, and beyond the
// outermost the same line goes on. Zero is always among the `peaks`.
double share_of_target(const std::vector<double>& peaks, double peak, double weight) {
  const auto above = std::upper_bound(peaks.begin() + 1, peaks.end() - 1, weight);
  const double rise = (weight - *(above - 1)) / (*above - *(above - 1));
  if (peak == *above) return rise;
  return peak == *(above - 1) ? 1 - rise : 0;
}

Deformer bind_target(const Inputs& follicle, const CarrierMesh& mesh, const MorphTarget& target,
                     const Pin& pin) {
  glm::dmat3 offsets{0};
  for (const auto& [point, offset] : target.offsets) {
    const auto found = std::ranges::find(pin.points, point);
    if (found != pin.points.end()) offsets[static_cast<int>(found - pin.points.begin())] = offset;
  }
  if (offsets == glm::dmat3{0}) return {};
  std::set<double> peaks{0};
  for (const MorphTarget& other : mesh.targets) {
    if (other.blend_shape == target.blend_shape && other.weight == target.weight) {
      peaks.insert(other.peak);
    }
  }
  const Inputs in = follicle.of(target.blend_shape);
  return [offsets, peaks = std::vector<double>{peaks.begin(), peaks.end()}, peak = target.peak,
          weight = in.number("w", target.weight),
          envelope = in.number("en")](std::vector<glm::dvec3>& points) {
    const double share = share_of_target(peaks, peak, *weight) * *envelope;
    for (int i = 0; i < 3; ++i) points[i] += offsets[i] * share;
  };
}

Formula frame_on_mesh(const Inputs& in, CarrierMeshes& meshes) {
  const CarrierMesh& mesh = meshes.of(source_of(in.node(), kFollicleMesh));
  const Surface& surface = mesh.surface;
  if (surface.obstacle != kNoNode) {
    return lost_follicle(in, "needs a mesh that is missing or exists only as history");
  }
  const Inputs::Sample u = in.sample("pu");
  const Inputs::Sample v = in.sample("pv");
  const std::optional<Pin> pin = find_pin(mesh, {u.value, v.value});
  if (!pin) return lost_follicle(in, "has a UV that no face of its mesh has");
  if (u.varies || v.varies) in.doubt("slides over a mesh, but is held where it starts");
  if (!surface.skipped.empty()) in.doubt("lies on a mesh that lacks some of its history");

  std::vector<Deformer> deformers;
  deformers.reserve(mesh.targets.size() + surface.deformers.size());
  for (const MorphTarget& target : mesh.targets) {
    deformers.push_back(bind_target(in, mesh, target, *pin));
  }
  for (const AppliedDeformer& deformer : surface.deformers) {
    deformers.push_back(bind_deformer(in, deformer, *pin));
  }
  std::erase(deformers, nullptr);
  std::vector<glm::dvec3> rest;
  for (const std::uint32_t point : pin->points) rest.push_back(surface.polygons.points[point]);
  return follicle_frame(in, kFollicleMesh, [pin = *pin, rest, deformers] {
    std::vector<glm::dvec3> points = rest;
    for (const Deformer& deform : deformers) deform(points);
    const glm::dmat3 triangle{points[0], points[1], points[2]};
    return SurfacePoint{triangle * pin.position, triangle * pin.along_u, triangle * pin.along_v};
  });
}

}  // namespace

void connect_mesh_follicles(Graph& graph) {
  const Document& document = graph.document();
  const auto meshes = std::make_shared<CarrierMeshes>(document, graph.program()->seconds);
  for (NodeId id = 0; id < document.size(); ++id) {
    if (document[id].type != "follicle" || source_of(document[id], kFollicleMesh).node == kNoNode) {
      continue;
    }
    graph.drive(id, "frame", id, [meshes](const Inputs& in) { return frame_on_mesh(in, *meshes); });
  }
}

}  // namespace tendon::importers::ma
