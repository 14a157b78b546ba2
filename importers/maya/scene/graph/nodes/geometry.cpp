// Deformers, and the curves and NURBS surfaces that they move. The runtime deforms meshes.

#include "maya/scene/graph/nodes/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "maya/scene/graph/history.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"

namespace tendon::importers::ma {
namespace {

using Points = std::vector<glm::dvec3>;

// On a shape with history, control points are offsets. On one without, they are the points.
Deformer bind_control_points(const Inputs& in, std::size_t size, bool are_offsets) {
  std::vector<std::pair<int, Triple>> controls;
  for (const int index : in.indices("cp")) {
    if (static_cast<std::size_t>(index) < size) {
      controls.emplace_back(index, in.triple("cp", index));
    }
  }
  return [controls, are_offsets](Points& points) {
    for (const auto& [index, control] : controls) {
      points[index] = are_offsets ? points[index] + *control : *control;
    }
  };
}

std::optional<Nurbs> read_base(const Node& first) {
  if (first.type == "makeNurbCircle") return read_circle(first);
  return is_curve_shape(first) ? read_nurbs(first) : std::nullopt;
}

// `stages` start at the one to bind. Empty for one that moves nothing.
Deformer bind_stage(const Inputs& in, std::span<const Stage> stages, std::size_t size) {
  const Node& node = in.node();
  if (is_nurbs_shape(node)) return bind_control_points(in, size, stages.size() > 1);
  const Inputs::Sample state = in.sample("nds");
  if (state.varies) in.doubt("has an animated state, which is held at the first frame");
  if (evaluation_numbered(state.value) != Evaluation::kNormal) return {};
  if (node.type == "skinCluster") return bind_skin(in, read_skin_weights(node, size));
  // On a surface, a cluster's points have two indices, which are not read.
  if (node.type == "cluster" && read_base(in.document()[stages.back().node])) {
    const auto members = read_cluster_weights(in.document(), stages, "cv", size);
    if (members) return bind_cluster(in, stages.front().index, *members);
    in.doubt("chooses its points by a tag that cannot be evaluated");
    return {};
  }
  if (node.type == "tweak") {
    return [offsets = read_offsets(in, stages.front(), size)](Points& points) {
      for (std::size_t i = 0; i < offsets.size(); ++i) points[i] += offsets[i];
    };
  }
  if (node.type == "transformGeometry") {
    return [matrix = in.matrix("txf")](Points& points) {
      for (glm::dvec3& point : points) point = transform_point(*matrix, point);
    };
  }
  if (node.type != "groupParts" && !node.type.starts_with("makeNurb")) {
    in.doubt(fmt::format("of type {} cannot be evaluated", node.type));
  }
  return {};
}

Formula arc_length(const Inputs& in) {
  return [curve = bind_curve(in, {"ic", "inputCurve"})] { return curve ? curve().length() : 0; };
}

Rule on_curve(glm::dvec3 (*measure)(const Nurbs&, double)) {
  return [measure](const Inputs& in) {
    return [measure, curve = bind_curve(in, {"ic", "inputCurve"}), parameter = in.number("pr"),
            is_fraction = in.number("top")] {
      if (!curve || !std::isfinite(*parameter)) return glm::dvec3{0};
      const Nurbs now = curve();
      const double wanted =
          *is_fraction != 0 ? glm::mix(now.first(), now.last(), *parameter) : *parameter;
      return measure(now, std::clamp(wanted, now.first(), now.last()));
    };
  };
}

}  // namespace

Deformer bind_skin(const Inputs& in, std::span<const Influence> weights) {
  struct SkinWeight {
    Influence influence;
    Matrix joint;
    Matrix bind;
  };
  std::vector<SkinWeight> pulls;
  for (const Influence& influence : weights) {
    const auto index = static_cast<int>(influence.binding);
    pulls.push_back({influence, in.matrix("ma", index), in.matrix("pm", index)});
  }
  return [pulls, to_world = in.matrix("gm"), envelope = in.number("en")](Points& points) {
    std::vector<glm::dvec4> sums(points.size());
    for (const auto& [influence, joint, bind] : pulls) {
      const glm::dvec4 point = *to_world * glm::dvec4{points[influence.vertex], 1};
      sums[influence.vertex] += *joint * (*bind * point) * double{influence.weight};
    }
    const glm::dmat4 to_local = inverse_or_identity(*to_world);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (sums[i].w > 0) {
        points[i] = glm::mix(points[i], glm::dvec3{to_local * sums[i]} / sums[i].w, *envelope);
      }
    }
  };
}

Deformer bind_cluster(const Inputs& in, int shape, std::vector<ClusterWeight> members) {
  const NodeId handle = source_of(in.node(), {"ma", "matrix"}).node;
  const bool relative = stored_number(in.node(), {"rel", "relative"}, 0) != 0 && handle != kNoNode;
  return [weights = std::move(members),
          moved = relative ? in.of(handle).matrix("m") : in.matrix("ma"), bind = in.matrix("pm"),
          to_world = in.matrix("gm", shape), envelope = in.number("en")](Points& points) {
    const glm::dmat4 motion = inverse_or_identity(*to_world) * *moved * *bind * *to_world;
    for (const auto& [i, weight] : weights) {
      points[i] = glm::mix(points[i], transform_point(motion, points[i]), weight * *envelope);
    }
  };
}

Deformer bind_stages(const Inputs& in, std::span<const Stage> stages, std::size_t size) {
  std::vector<Deformer> deformers;
  for (std::size_t i = stages.size(); i-- > 0;) {
    Deformer deformer = bind_stage(in.of(stages[i].node), stages.subspan(i), size);
    if (deformer) deformers.push_back(std::move(deformer));
  }
  return [deformers](Points& points) {
    for (const Deformer& deform : deformers) deform(points);
  };
}

std::function<Nurbs()> bind_curve(const Inputs& in, const Name& attribute) {
  const Endpoint source = source_of(in.node(), attribute);
  const std::vector<Stage> stages = trace_history(in.document(), source);
  const auto base = stages.empty() ? std::nullopt : read_base(in.document()[stages.back().node]);
  if (!base) {
    in.give_up("needs a curve that is missing or exists only as history");
    return {};
  }
  const bool in_world = Name{"ws", "worldSpace"}.is(Plug{source.plug}.name);
  return [rest = *base, deform = bind_stages(in, stages, base->points.size()),
          to_world = in_world ? in.of(source.node).matrix("wm") : nullptr] {
    Nurbs curve = rest;
    deform(curve.points);
    if (to_world == nullptr) return curve;
    for (glm::dvec3& point : curve.points) point = transform_point(*to_world, point);
    return curve;
  };
}

void add_geometry_nodes(Catalog& catalog) {
  Attribute control_points =
      number({"cp", "controlPoints"}, Kind::kLength).split({"?v", "?Value"}, {"x", "y", "z"});
  catalog.add({"nurbsCurve", "bezierCurve", "nurbsSurface"},
              shape_attributes() + Attributes{std::move(control_points)});
  const Attribute envelope = number({"en", "envelope"}).initially(1);
  catalog.add({"skinCluster", "cluster", "jointCluster"},
              {envelope, matrix({"ma", "matrix"}), matrix({"pm", "bindPreMatrix"}),
               matrix({"gm", "geomMatrix"}), matrix({"wcm", "weightedCompensationMatrix"})});
  catalog.add({"wire"}, {envelope, number({"ro", "rotation"}).initially(1),
                         number({"dds", "dropoffDistance"}).initially(1),
                         number({"sc", "scale"}).initially(1)});
  catalog.add({"ffd"}, {envelope, matrix({"dlm", "deformedLatticeMatrix"}),
                        matrix({"blm", "baseLatticeMatrix"})});
  catalog.add({"nonLinear"}, {envelope});
  catalog.add({"lattice", "baseLattice"}, shape_attributes());
  catalog.add({"blendShape"}, {envelope, number({"w", "weight"})});
  catalog.add({"transformGeometry"}, {matrix({"txf", "transform"})});
  catalog.add({"curveInfo"}, {number({"al", "arcLength"}).computed_by(arc_length)});
  catalog.add(
      {"pointOnCurveInfo"},
      {number({"pr", "parameter"}), whole({"top", "turnOnPercentage"}),
       triple({"p", "position"}).computed_by(on_curve([](const Nurbs& curve, double u) {
         return curve.at(u);
       })),
       triple({"t", "tangent"}).computed_by(on_curve([](const Nurbs& curve, double u) {
         return curve.tangent(u);
       })),
       triple({"nt", "normalizedTangent"}).computed_by(on_curve([](const Nurbs& curve, double u) {
         return direction(curve.tangent(u));
       }))});
}

}  // namespace tendon::importers::ma
