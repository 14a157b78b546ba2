// Beside its points and polygons a mesh has layer elements: normals, UVs and so on. Each says what
// it has a value for (its mapping), and whether those values are listed directly or by index.

#include "fbx/mesh/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory_resource>
#include <unordered_map>
#include <utility>

#include "base/axes.hpp"
#include "fbx/tree/arrays.hpp"
#include "fbx/tree/values.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::fbx {
namespace {

enum class Mapping : std::uint8_t { kCorner, kPoint, kFace, kEdge, kWhole, kNone };

Mapping mapping_of(const Tree& tree, const Record& element) {
  const std::string_view name = string_of(tree, element["MappingInformationType"]);
  if (name == "ByPolygonVertex") return Mapping::kCorner;
  if (name == "ByVertice" || name == "ByVertex" || name == "ByControlPoint") return Mapping::kPoint;
  if (name == "ByPolygon") return Mapping::kFace;
  if (name == "ByEdge") return Mapping::kEdge;
  return name == "AllSame" ? Mapping::kWhole : Mapping::kNone;
}

std::size_t slot_of(Mapping mapping, const Polygons& mesh, std::size_t face, std::size_t corner) {
  if (mapping == Mapping::kCorner) return corner;
  if (mapping == Mapping::kPoint) return mesh.corners[corner].point;
  return mapping == Mapping::kFace ? face : 0;
}

class GeometryReader {
 public:
  GeometryReader(const Tree& tree, const Record& record, std::string_view name)
      : tree_{tree}, record_{record}, name_{name} {}

  Polygons read(std::string_view uv_set) && {
    read_points_and_faces();
    read_normals();
    if (mesh_.corner_normals.empty()) read_edges();
    read_uv_sets(find_uv_set(uv_set));
    read_colors();
    // Maya's invisible faces.
    const std::vector<int> holes =
        numbers_by_face(tree_, record_["LayerElementHole"], "Hole", mesh_);
    for (std::size_t face = 0; face < holes.size(); ++face) {
      if (holes[face] != 0) mesh_.faces[face].end = mesh_.faces[face].begin;
    }
    return std::move(mesh_);
  }

 private:
  // A point that no polygon has may hold anything, so it is left at the origin.
  void read_points_and_faces() {
    const Record& list = record_["Vertices"];
    const std::vector<double> numbers = read_any_reals(tree_, list, 3);
    mesh_.points.resize(numbers.size() / 3, glm::dvec3{0});
    read_faces();
    std::vector<bool> is_used(mesh_.points.size());
    for (const Polygons::Corner& corner : mesh_.corners) is_used[corner.point] = true;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (!is_used[i / 3]) continue;
      require_sound(tree_, list, numbers, i);
      mesh_.points[i / 3][static_cast<int>(i % 3)] = numbers[i];
    }
  }

  // The last index of each polygon is written with its bits inverted.
  void read_faces() {
    const Record& list = record_["PolygonVertexIndex"];
    const std::vector<std::int64_t> indices = read_integers(tree_, list);
    if (indices.size() > 4 * kMaxVertices) fail(list, "has too many polygons");
    if (!indices.empty() && indices.back() >= 0) fail(list, "has a last polygon that never ends");
    mesh_.corners.reserve(indices.size());
    std::uint32_t begin = 0;
    for (const std::int64_t written : indices) {
      const std::int64_t point = written < 0 ? ~written : written;
      if (point >= std::ssize(mesh_.points)) {
        fail(list, fmt::format("has a polygon with vertex {}, which does not exist; there are {}",
                               point, mesh_.points.size()));
      }
      const auto end = static_cast<std::uint32_t>(mesh_.corners.size() + 1);
      mesh_.corners.push_back(
          {.point = static_cast<std::uint32_t>(point), .next = written < 0 ? begin : end});
      if (written < 0) mesh_.faces.push_back({std::exchange(begin, end), end});
    }
  }

  // For each corner, which of the element's `count` values it has, or -1.
  [[nodiscard]] std::vector<int> indices_by_corner(const Record& element, std::string_view array,
                                                   std::size_t count) const {
    Mapping mapping = mapping_of(tree_, element);
    const bool is_indexed = element.find(array) != nullptr &&
                            string_of(tree_, element["ReferenceInformationType"]) != "Direct";
    const std::vector<std::int64_t> stored =
        is_indexed ? read_integers(tree_, element[array]) : std::vector<std::int64_t>{};
    const std::size_t slots = is_indexed ? stored.size() : count;
    if (mapping == Mapping::kNone && slots == mesh_.corners.size()) mapping = Mapping::kCorner;
    std::vector<int> indices(mesh_.corners.size(), -1);
    if (mapping == Mapping::kNone || mapping == Mapping::kEdge) {
      warn(element,
           fmt::format("has a {} with an unusable mapping, which is left out", element.name));
      return indices;
    }
    bool is_whole = true;
    for (std::size_t face = 0; face < mesh_.faces.size(); ++face) {
      for (std::size_t corner = mesh_.faces[face].begin; corner < mesh_.faces[face].end; ++corner) {
        const std::size_t slot = slot_of(mapping, mesh_, face, corner);
        const auto index =
            is_indexed && slot < slots ? stored[slot] : static_cast<std::int64_t>(slot);
        const bool exists = slot < slots && index < static_cast<std::int64_t>(count);
        if (exists && index >= 0) indices[corner] = static_cast<int>(index);
        is_whole = is_whole && exists;
      }
    }
    if (!is_whole) warn(element, fmt::format("lacks some values in its {}", element.name));
    return indices;
  }

  // Exporters write a NaN for the normal of a face without area. It is computed like a missing one.
  void read_normals() {
    const Record& element = record_["LayerElementNormal"];
    const std::vector<double> numbers = read_any_reals(tree_, element["Normals"], 3);
    if (numbers.empty()) return;
    mesh_.corner_normals.reserve(mesh_.corners.size());
    for (const int index : indices_by_corner(element, "NormalsIndex", numbers.size() / 3)) {
      const double* first = &numbers[3 * static_cast<std::size_t>(std::max(index, 0))];
      const glm::dvec3 normal{first[0], first[1], first[2]};
      const bool is_usable = index >= 0 && std::isfinite(glm::dot(normal, normal));
      mesh_.corner_normals.emplace_back(is_usable ? unit_or(normal, glm::dvec3{0}) : glm::dvec3{0});
    }
  }

  // Without normals, the smoothing says which edges are hard: edge by edge, or as 3ds Max's groups,
  // which are bits that two faces share if the edge between them is smooth.
  void read_edges() {
    const Record& element = record_["LayerElementSmoothing"];
    const std::vector<std::int64_t> smoothing = read_integers(tree_, element["Smoothing"]);
    const Mapping mapping = mapping_of(tree_, element);
    // Nodes from the heap would be scattered over all the holes that earlier meshes left in it.
    std::pmr::monotonic_buffer_resource arena;
    std::pmr::unordered_map<std::uint64_t, std::uint32_t> edge_of_points{mesh_.corners.size(),
                                                                         &arena};
    std::vector<std::int64_t> shared_groups;
    for (std::size_t face = 0; face < mesh_.faces.size(); ++face) {
      const bool has_groups = mapping == Mapping::kFace && face < smoothing.size();
      for (std::size_t i = mesh_.faces[face].begin; i < mesh_.faces[face].end; ++i) {
        Polygons::Corner& corner = mesh_.corners[i];
        const auto [low, high] = std::minmax(corner.point, mesh_.corners[corner.next].point);
        const auto [entry, fresh] =
            edge_of_points.try_emplace(std::uint64_t{low} << 32U | high, mesh_.edges.size());
        if (fresh) mesh_.edges.push_back({{low, high}});
        if (fresh) shared_groups.push_back(-1);
        corner.edge = entry->second;
        if (has_groups) shared_groups[corner.edge] &= smoothing[face];
        mesh_.edges[corner.edge].smooth = shared_groups[corner.edge] != 0;
      }
    }
    if (mapping == Mapping::kEdge) harden_edges(smoothing);
  }

  // The file lists each edge as the corner at which it starts.
  void harden_edges(std::span<const std::int64_t> smoothing) {
    const std::vector<std::int64_t> starts = read_integers(tree_, record_["Edges"]);
    for (std::size_t i = 0; i < std::min(starts.size(), smoothing.size()); ++i) {
      const auto corner = static_cast<std::uint64_t>(starts[i]);
      if (corner >= mesh_.corners.size()) continue;
      mesh_.edges[mesh_.corners[corner].edge].smooth = smoothing[i] != 0;
    }
  }

  [[nodiscard]] const Record& find_uv_set(std::string_view wanted) const {
    for (const Record& element : record_) {
      if (!wanted.empty() && element.name == "LayerElementUV" &&
          string_of(tree_, element["Name"]) == wanted) {
        return element;
      }
    }
    return record_["LayerElementUV"];
  }

  // A bad UV or colour spoils a triangle's looks and nothing else, so it does not stop the import.
  [[nodiscard]] std::vector<double> read_looks(const Record& array, std::size_t width) const {
    std::vector<double> numbers = read_any_reals(tree_, array, width);
    const auto is_unsound = [](double number) { return !(std::abs(number) <= kMaxMagnitude); };
    if (std::ranges::any_of(numbers, is_unsound)) {
      warn(array, fmt::format("has {} values that are not finite or too large; they are taken as 0",
                              array.name));
      std::ranges::replace_if(numbers, is_unsound, 0.0);
    }
    return numbers;
  }

  std::vector<glm::vec2> read_uvs(const Record& element, int Polygons::Corner::*index) {
    const std::vector<double> numbers = read_looks(element["UV"], 2);
    std::vector<glm::vec2> uvs;
    if (numbers.empty()) return uvs;
    uvs.reserve(numbers.size() / 2);
    for (std::size_t i = 0; i < numbers.size(); i += 2)
      uvs.emplace_back(numbers[i], numbers[i + 1]);
    const std::vector<int> indices = indices_by_corner(element, "UVIndex", uvs.size());
    for (std::size_t i = 0; i < indices.size(); ++i) mesh_.corners[i].*index = indices[i];
    return uvs;
  }

  // The second set is the first of the others that has any values.
  void read_uv_sets(const Record& first) {
    mesh_.uvs = read_uvs(first, &Polygons::Corner::uv);
    for (const Record& element : record_) {
      if (mesh_.uvs.empty() || !mesh_.second_uvs.empty()) return;
      if (element.name != "LayerElementUV" || &element == &first) continue;
      mesh_.second_uvs = read_uvs(element, &Polygons::Corner::second_uv);
    }
  }

  void read_colors() {
    const Record& element = record_["LayerElementColor"];
    const std::vector<double> numbers = read_looks(element["Colors"], 4);
    if (std::ranges::all_of(numbers, [](double number) { return number == 1; })) return;
    mesh_.colors.reserve(numbers.size() / 4);
    for (std::size_t i = 0; i < numbers.size(); i += 4) {
      mesh_.colors.emplace_back(numbers[i], numbers[i + 1], numbers[i + 2], numbers[i + 3]);
    }
    const std::vector<int> indices = indices_by_corner(element, "ColorIndex", mesh_.colors.size());
    for (std::size_t i = 0; i < indices.size(); ++i) mesh_.corners[i].color = indices[i];
  }

  [[noreturn]] void fail(const Record& where, std::string_view predicate) const {
    tree_.fail(where.name, fmt::format("the mesh \"{}\" {}", name_, predicate));
  }

  void warn(const Record& where, std::string_view predicate) const {
    tree_.warn(where.name, fmt::format("the mesh \"{}\" {}", name_, predicate));
  }

  const Tree& tree_;
  const Record& record_;
  std::string_view name_;
  Polygons mesh_;
};

}  // namespace

Polygons read_polygons(const Tree& tree, const Record& mesh, std::string_view name,
                       std::string_view uv_set) {
  return GeometryReader{tree, mesh, name}.read(uv_set);
}

std::vector<int> numbers_by_face(const Tree& tree, const Record& element, std::string_view array,
                                 const Polygons& polygons) {
  const std::vector<std::int64_t> stored = read_integers(tree, element[array]);
  const Mapping mapping = mapping_of(tree, element);
  std::vector<int> numbers(polygons.faces.size());
  for (std::size_t face = 0; face < numbers.size() && !stored.empty(); ++face) {
    const std::size_t slot = slot_of(mapping, polygons, face, polygons.faces[face].begin);
    numbers[face] = static_cast<int>(std::clamp<std::int64_t>(
        stored[std::min(slot, stored.size() - 1)], -1, std::numeric_limits<int>::max()));
  }
  return numbers;
}

}  // namespace tendon::importers::fbx
