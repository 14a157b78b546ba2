#include "maya/scene/extract/meshes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "maya/scene/deformers/skin.hpp"
#include "maya/scene/extract/materials.hpp"
#include "maya/scene/extract/morph_targets.hpp"
#include "maya/scene/extract/shown_shapes.hpp"
#include "maya/scene/node_warning.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::ma {
namespace {

constexpr std::string_view kDeleteHistory =
    "; in Maya, select it and choose Edit > Delete by Type > Non-Deformer History";
constexpr std::string_view kWithoutAttributeEdits =
    "lacks the edits to UVs, colours or normals in its history ({}); in "
    "Maya, delete its non-deformer history";

class MeshExtractor {
 public:
  MeshExtractor(Scene& scene, Document& document, Graph& graph, Channels& channels,
                const Context& context)
      : scene_{scene},
        graph_{graph},
        document_{document},
        channels_{channels},
        report_{context.report},
        materials_{document_, scene, context},
        history_{graph},
        warnings_{document},
        skins_{document, graph, warnings_, context.report} {}

  BindPose extract() && {
    for (const NodeId shape : choose_shapes(graph_, report_)) add_shape(shape);
    warnings_.give(report_);
    return std::move(skins_).finish();
  }

 private:
  void add_shape(NodeId shape) {
    const Node& node = document_[shape];
    const Surface surface = history_.build({shape});
    if (surface.obstacle != kNoNode) return warn_of_history(shape, surface);
    warn_of_skipped(shape, surface.skipped);
    warnings_.add(shape, "has weights that are clamped to between 0 and 1 in: {}", surface.clamped);
    warn_of_animated(shape, surface.animated);
    if (surface.blends_after_deformer) {
      warnings_.add(shape,
                    "has a blendShape after another deformer, which is applied before it instead");
    }
    const std::vector<MorphTarget> targets =
        read_morph_targets(document_, history_, surface, report_);
    add_instance(shape, 0, surface, targets);
    for (std::size_t i = 0; !surface.has_skin && i < node.instance_parents.size(); ++i) {
      if (node.instance_parents[i] != kNoNode) {
        add_instance(shape, static_cast<int>(i) + 1, surface, targets);
      }
    }
    channels_.add_visibility(shape);
  }

  void warn_of_animated(NodeId shape, std::span<const NodeId> animated) {
    for (const NodeId& id : animated) {
      const std::string_view type = document_[id].type;
      warnings_.add(shape,
                    type == "mesh" || type == "tweak" || type == "polyTweak"
                        ? "has animated vertices, which stay as they are at the first frame"
                        : "has animated history, which is held at the first frame: {}",
                    {&id, 1});
    }
  }

  void add_instance(NodeId shape, int instance, const Surface& surface,
                    std::span<const MorphTarget> targets) {
    const Node& node = document_[shape];
    const NodeId parent = instance == 0 ? node.parent : node.instance_parents[instance - 1];
    corners_ += surface.polygons.corners.size();
    if (corners_ > 4 * kMaxVertices) {
      throw ImportError{node.place(), "the scene's meshes and their instances are too large"};
    }
    const Inputs in = graph_.watch(parent);
    const Matrix world = in.matrix("wm");
    graph_.settle();

    MeshParts parts{surface.polygons, stored_number(node, {"dcol", "displayColors"}, 0) != 0};
    const auto material_of = [&](NodeId engine) { return materials_.of_engine(engine); };
    if (!parts.add_faces(materials_.engines_by_face(shape, instance, surface), material_of,
                         glm::determinant(*world) < 0)) {
      warnings_.add(shape, "has a concave face with too many corners; triangulate it in Maya");
    }
    if (instance == 0 && parts.normals().ignores_locked()) {
      warnings_.add(shape,
                    "has locked normals that do not fit its surface; they are computed instead");
    }
    skins_.bind(parts, shape, parent, surface);
    for (const MorphTarget& target : targets) add_morph(parts, target);
    for (SceneMesh& mesh : std::move(parts).take(document_[parent].name)) {
      mesh.double_sided = stored_number(node, {"ds", "doubleSided"}, 1) != 0;
      scene_.meshes.push_back(std::move(mesh));
    }
  }

  void add_morph(MeshParts& parts, const MorphTarget& target) {
    const Inputs in = graph_.watch(target.blend_shape);
    const Number envelope = in.number("en");
    graph_.settle();
    if (graph_.varies(in.step())) warn_of_envelope(target.blend_shape);
    PointOffsets offsets = target.offsets;
    for (auto& [point, offset] : offsets) offset *= *envelope;
    parts.add_morph(channels_.add_morph_weight(target.blend_shape, target.weight), target.peak,
                    offsets);
  }

  void warn_of_envelope(NodeId deformer) {
    if (!warned_of_motion_.insert(deformer).second) return;
    const Node& node = document_[deformer];
    report_.warn(node.place(),
                 fmt::format("\"{}\" has an animated envelope, which is held at the first frame",
                             node.name));
  }

  // Edits of UVs come by the dozen, and would crowd out the nodes that change the shape.
  void warn_of_skipped(NodeId shape, std::span<const NodeId> skipped) {
    for (const NodeId& id : skipped) {
      warnings_.add(shape,
                    edits_attributes(document_[id]) ? kWithoutAttributeEdits : kWithoutEffect,
                    {&id, 1});
    }
  }

  void warn_of_history(NodeId shape, const Surface& surface) {
    const auto leave_out = [&](std::string_view reason, std::string_view remedy) {
      warnings_.add(shape, fmt::format("is left out, because {}{}", reason, remedy),
                    {&surface.obstacle, 1});
    };
    if (surface.too_large)
      return leave_out("its history is too large to rebuild at {}", kDeleteHistory);
    if (surface.obstacle == shape) return;  // An empty shape.
    if (document_[surface.obstacle].type.empty())
      return leave_out("its source is not in the scene: {}", {});
    leave_out("it exists only as modelling history ({})", kDeleteHistory);
  }

  Scene& scene_;
  Graph& graph_;
  const Document& document_;
  Channels& channels_;
  Report& report_;
  Materials materials_;
  History history_;
  MeshWarnings warnings_;
  Skins skins_;
  std::set<NodeId> warned_of_motion_;
  std::size_t corners_ = 0;
};

}  // namespace

BindPose add_meshes(Scene& scene, Document& document, Graph& graph, Channels& channels,
                    const Context& context) {
  return MeshExtractor{scene, document, graph, channels, context}.extract();
}

}  // namespace tendon::importers::ma
