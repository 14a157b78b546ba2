// A follicle pins a transform to a surface, with x along u and z along the normal. Rigs use it for
// ribbons and rivets. Those on meshes are in extract/mesh_follicles.cpp, and hair is not simulated.

#include "maya/scene/graph/nodes/follicle.hpp"

#include <cmath>

#include "maya/scene/graph/nodes/geometry.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

Formula frame_on_nurbs(const Inputs& in) {
  constexpr Name kSurface{"is", "inputSurface"};
  const std::vector<Stage> stages = trace_history(in.document(), source_of(in.node(), kSurface));
  const auto base = stages.empty() ? std::nullopt : read_surface(in.document()[stages.back().node]);
  if (!base) return lost_follicle(in, "needs a surface that is missing or exists only as history");
  if (base->is_periodic && stages.size() > 1) {
    in.doubt("lies on a closed surface with history, whose points may be numbered otherwise");
  }
  return follicle_frame(in, kSurface,
                        [rest = *base, deform = bind_stages(in, stages, base->points.size()),
                         u = in.number("pu"), v = in.number("pv")] {
                          if (!std::isfinite(*u + *v)) return SurfacePoint{};
                          NurbsSurface surface = rest;
                          deform(surface.points);
                          return surface.at(glm::clamp(glm::dvec2{*u, *v}, 0.0, 1.0));
                        });
}

Rule frame_column(int column) {
  return [column](const Inputs& in) {
    return [column, frame = in.matrix("frame")] { return glm::dvec3{(*frame)[column]}; };
  };
}

Formula frame_angles(const Inputs& in) {
  return
      [frame = in.matrix("frame")] { return to_euler(glm::quat_cast(*frame), RotateOrder::kXyz); };
}

}  // namespace

Formula follicle_frame(const Inputs& in, const Name& input, std::function<SurfacePoint()> point) {
  const Endpoint source = source_of(in.node(), input);
  const std::string_view output = Plug{source.plug}.name;
  const bool in_world = Name{"ws", "worldSpace"}.is(output) || Name{"w", "worldMesh"}.is(output);
  return [point = std::move(point), to_world = in_world && !in.is_set("iwm")
                                                   ? in.of(source.node).matrix("wm")
                                                   : in.matrix("iwm")] {
    const SurfacePoint local = point();
    const glm::dvec3 along_u = transform_vector(*to_world, local.along_u);
    const glm::dvec3 normal = glm::cross(along_u, transform_vector(*to_world, local.along_v));
    glm::dmat4 frame = glm::mat4_cast(aim({0, 0, 1}, {1, 0, 0}, normal, along_u));
    frame[3] = {transform_point(*to_world, local.position), 1};
    return frame;
  };
}

Formula lost_follicle(const Inputs& in, std::string reason) {
  in.give_up(std::move(reason));
  return [] { return glm::dmat4{1}; };
}

void add_follicle(Catalog& catalog) {
  catalog.add(
      {"follicle"},
      shape_attributes() +
          Attributes{number({"pu", "parameterU"}), number({"pv", "parameterV"}),
                     matrix({"iwm", "inputWorldMatrix"}),
                     matrix({"frame", "frame"}).computed_by(frame_on_nurbs),
                     triple({"ot", "outTranslate"}, Kind::kLength).computed_by(frame_column(3)),
                     triple({"onm", "outNormal"}).computed_by(frame_column(2)),
                     triple({"or", "outRotate"}, Kind::kAngle).computed_by(frame_angles)});
}

}  // namespace tendon::importers::ma
