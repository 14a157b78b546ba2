#include "maya/scene/history/polygons.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/geometric.hpp>
#include <utility>

#include "scene/normals.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::ma {
namespace {

constexpr Name kPoints{"vt", "vrts"};

float read_float(Values& values) {
  constexpr double kLargest = 1e30;
  return static_cast<float>(std::clamp(values.number(), -kLargest, kLargest));
}

class PolygonReader {
 public:
  explicit PolygonReader(const Node& node)
      : node_{node}, limit_{std::min(element_limit(node), kMaxVertices)} {}

  Polygons read() && {
    read_array(kPoints, mesh_.points, [](Values& values, const Origin& origin) {
      return values.triple() * origin.centimetres;
    });
    read_array({"ed", "edge"}, mesh_.edges, [&](Values& values, const Origin&) {
      return Polygons::Edge{{read_point(values), read_point(values)}, values.number() != 0};
    });
    uv_set_ = read_first_set({"uvsp", "uvSetPoints"}, mesh_.uvs, [](Values& values) {
      return glm::vec2{read_float(values), read_float(values)};
    });
    color_set_ = read_first_set({"clsp", "colorSetPoints"}, mesh_.colors, [](Values& values) {
      return glm::vec4{read_float(values), read_float(values), read_float(values),
                       read_float(values)};
    });
    read_array({"n", "normals"}, mesh_.locked_normals, [](Values& values, const Origin&) {
      constexpr double kUnlocked = 1e19;
      const glm::dvec3 normal = values.triple();
      const double length = glm::length(normal);
      return length > 0 && length < kUnlocked ? glm::vec3{normal / length} : glm::vec3{0};
    });
    read_array({"fc", "face"}, mesh_.faces,
               [&](Values& values, const Origin&) { return read_face(values.reader()); });
    return std::move(mesh_);
  }

 private:
  template <class Element, class Read>
  void read_array(const Name& name, std::vector<Element>& array, Read read) {
    for_each_setting(node_, name, [&](const Plug& plug, Values& values, const Setting& setting) {
      read_elements(plug, values, limit_, array, [&] { return read(values, *setting.origin); });
    });
  }

  // Reads the first UV or colour set that has values, and returns its index.
  template <class Element, class Read>
  int read_first_set(const Name& name, std::vector<Element>& array, Read read) {
    int set = -1;
    for_each_setting(node_, name, [&](const Plug& plug, Values& values, const Setting&) {
      if (set < 0) set = plug.indices[0];
      if (set == plug.indices[0]) {
        read_elements(plug, values, limit_, array, [&] { return read(values); });
      }
    });
    return set;
  }

  std::uint32_t read_point(Values& values) const {
    return static_cast<std::uint32_t>(values.reader().index("vertex", mesh_.points.size()));
  }

  Polygons::Face read_face(Reader& in) {
    const auto begin = static_cast<std::uint32_t>(mesh_.corners.size());
    in.expect("f");
    read_loop(in);
    while (!in.at_end() && in.peek() != "f") {
      const std::string_view record = in.next();
      const std::span corners = std::span{mesh_.corners}.subspan(begin);
      if (record == "h") {
        read_loop(in);
      } else if (record == "mu" || record == "mf" || record == "mh") {
        const bool wanted = (record == "mu" ? in.integer() : 0) == uv_set_;
        read_indices(in, corners, wanted ? mesh_.uvs.size() : 0, &Polygons::Corner::uv);
      } else if (record == "mc" || record == "fc") {
        const bool wanted = (record == "mc" ? in.integer() : 0) == color_set_;
        read_indices(in, corners, wanted ? mesh_.colors.size() : 0, &Polygons::Corner::color);
      } else {
        in.fail("expected a face record such as \"f\" or \"mu\", found " + describe(record));
      }
    }
    return {begin, static_cast<std::uint32_t>(mesh_.corners.size())};
  }

  // An edge that is walked backwards is written as -index - 1.
  void read_loop(Reader& in) {
    const std::size_t count = in.count("edges", kMaxVertices);
    if (count < 3) in.fail("a face needs at least three edges");
    const std::size_t begin = mesh_.corners.size();
    for (std::size_t i = 0; i < count; ++i) {
      const std::int64_t written = in.integer();
      const auto edge = static_cast<std::size_t>(written < 0 ? ~written : written);
      if (edge >= mesh_.edges.size() || mesh_.points.empty()) {
        in.fail(fmt::format("edge {} does not exist; there are {}", edge, mesh_.edges.size()));
      }
      mesh_.corners.push_back({.point = mesh_.edges[edge].points[written < 0 ? 1 : 0],
                               .edge = static_cast<std::uint32_t>(edge),
                               .next = static_cast<std::uint32_t>(begin + (i + 1) % count)});
    }
  }

  // The indices belong to the corners read last. A `size` of 0 skips them.
  static void read_indices(Reader& in, std::span<Polygons::Corner> corners, std::size_t size,
                           int Polygons::Corner::*member) {
    for (Polygons::Corner& corner : corners.last(in.count("indices", corners.size()))) {
      if (size == 0 || in.peek() == "-1") {
        in.integer();
      } else {
        corner.*member = in.index("UV or colour", size);
      }
    }
  }

  const Node& node_;
  std::size_t limit_;
  Polygons mesh_;
  int uv_set_ = -1;
  int color_set_ = -1;
};

}  // namespace

bool holds_points(const Node& mesh) {
  return mesh.type == "mesh" && std::ranges::any_of(mesh.settings, [](const Setting& setting) {
           return kPoints.is(Plug{setting.plug}.name);
         });
}

Polygons read_polygons(const Node& mesh) { return PolygonReader{mesh}.read(); }

void soften_edges(Polygons& mesh, std::span<const IndexRange> edges, double angle) {
  std::vector<glm::dvec3> first_normals(mesh.edges.size());
  std::vector<double> angles(mesh.edges.size());
  for (const Polygons::Face& face : mesh.faces) {
    const glm::dvec3 normal = mesh.area(face, mesh.points);
    for (std::uint32_t corner = face.begin; corner < face.end; ++corner) {
      const std::uint32_t edge = mesh.corners[corner].edge;
      angles[edge] = angle_between(std::exchange(first_normals[edge], normal), normal);
    }
  }
  for (const IndexRange& range : edges) {
    for (std::size_t edge = range.first; edge <= range.last; ++edge) {
      mesh.edges[edge].smooth = angle > 0 && angles[edge] <= angle + 1e-9;
    }
  }
}

}  // namespace tendon::importers::ma
