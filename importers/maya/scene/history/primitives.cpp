#include "maya/scene/history/primitives.hpp"

#include <algorithm>
#include <cmath>

#include "maya/scene/history/grids.hpp"
#include "maya/scene/history/lathes.hpp"
#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {
namespace {

struct Upright {
  Primitive primitive{};
  double height = 0;
};

// Gives the primitive about the y axis and centred on the origin.
using UprightReader = std::function<std::optional<Upright>()>;

// Maya raises a count that is too low.
int count_of(Number value, int least) {
  constexpr double kMost = 1e8;  // Past any limit, and so that sums of counts are still ints.
  return *value > least ? static_cast<int>(std::min(*value, kMost)) : least;
}

UprightReader bind_cube(const Inputs& in) {
  return [size = Triple{{in.number("w"), in.number("h"), in.number("d")}}, x = in.number("sw"),
          y = in.number("sh"), z = in.number("sd"), uvs = in.mode<CubeUvs>("cuv")] {
    const glm::ivec3 cells{count_of(x, 1), count_of(y, 1), count_of(z, 1)};
    const glm::dvec3 n{cells};
    return Upright{
        {8 * (n.x * n.y + n.y * n.z + n.z * n.x), [=] { return make_cube(*size, cells, *uvs); }},
        (*size).y};
  };
}

UprightReader bind_plane(const Inputs& in) {
  return [width = in.number("w"), height = in.number("h"), x = in.number("sw"), y = in.number("sh"),
          uvs = in.mode<PlaneUvs>("cuv")] {
    const glm::ivec2 cells{count_of(x, 1), count_of(y, 1)};
    return Upright{{4.0 * cells.x * cells.y, [=] {
                      return make_plane({*width, *height}, cells, *uvs);
                    }}};
  };
}

// Cones are verified only with a plain base, and neither is with round caps.
UprightReader bind_cylinder_or_cone(const Inputs& in) {
  return [cone = in.node().type == "polyCone", radius = in.number("r"), height = in.number("h"),
          around = in.number("sa"), along = in.number("sh"), across = in.number("sc"),
          round = in.number("rcp")]() -> std::optional<Upright> {
    const int sides = count_of(around, 3);
    const int bands = count_of(along, 1);
    const int cap_bands = count_of(across, 0);
    if (cap_bands > 0 && (cone || *round != 0)) return std::nullopt;
    const auto make = [=] {
      return cone ? make_cone(*radius, *height, sides, bands)
                  : make_cylinder(*radius, *height, sides, bands, cap_bands);
    };
    return Upright{{4.0 * sides * (bands + 2 * cap_bands + 1), make}, *height};
  };
}

UprightReader bind_sphere(const Inputs& in) {
  return [radius = in.number("r"), around = in.number("sa"), along = in.number("sh")] {
    const int sides = count_of(around, 3);
    const int bands = count_of(along, 3);
    return Upright{{4.0 * sides * bands, [=] { return make_sphere(*radius, sides, bands); }},
                   2 * *radius};
  };
}

UprightReader bind_torus(const Inputs& in) {
  return [radius = in.number("r"), tube = in.number("sr"), twist = in.number("tw"),
          around = in.number("sa"), along = in.number("sh")] {
    const int sides = count_of(around, 3);
    const int bands = count_of(along, 3);
    return Upright{
        {4.0 * sides * bands, [=] { return make_torus(*radius, *tube, *twist, sides, bands); }},
        2 * *tube};
  };
}

struct PrimitiveType {
  std::string_view name{};
  UprightReader (*bind)(const Inputs&) = nullptr;
};

constexpr std::array kPrimitiveTypes{PrimitiveType{"polyCube", bind_cube},
                                     PrimitiveType{"polyPlane", bind_plane},
                                     PrimitiveType{"polyCylinder", bind_cylinder_or_cone},
                                     PrimitiveType{"polyCone", bind_cylinder_or_cone},
                                     PrimitiveType{"polySphere", bind_sphere},
                                     PrimitiveType{"polyTorus", bind_torus}};

// Maya tips the y axis towards z, and then turns it about y.
glm::dquat upright_to(const glm::dvec3& axis) {
  const double level = std::hypot(axis.x, axis.z);
  const double heading = level > 0 ? std::atan2(axis.x, axis.z) : 0;
  return from_euler({std::atan2(level, axis.y), heading, 0}, RotateOrder::kXyz);
}

}  // namespace

bool is_primitive(const Node& node) {
  return std::ranges::count(kPrimitiveTypes, node.type, &PrimitiveType::name) > 0;
}

std::function<std::optional<Primitive>()> bind_primitive(const Inputs& in) {
  const PrimitiveType& type =
      *std::ranges::find(kPrimitiveTypes, in.node().type, &PrimitiveType::name);
  return [read = type.bind(in), axis = in.triple("ax"), baseline = in.number("hbl"),
          has_uvs = in.number("cuv")]() -> std::optional<Primitive> {
    const std::optional<Upright> upright = read();
    if (!upright) return std::nullopt;
    const auto make = [=] {
      Polygons mesh = upright->primitive.make();
      const glm::dquat turn = upright_to(*axis);
      const glm::dvec3 lift{0, -*baseline * upright->height / 2, 0};
      for (glm::dvec3& point : mesh.points) point = turn * (point + lift);
      if (*has_uvs == 0) {
        mesh.uvs.clear();
        for (Polygons::Corner& corner : mesh.corners) corner.uv = -1;
      }
      return mesh;
    };
    return Primitive{upright->primitive.corners, make};
  };
}

}  // namespace tendon::importers::ma
