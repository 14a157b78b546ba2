#include "maya/scene/history/topology.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "maya/scene/transform_stack.hpp"
#include "scene/normals.hpp"

namespace tendon::importers::ma {
namespace {

std::uint32_t count32(const auto& elements) { return static_cast<std::uint32_t>(elements.size()); }

// A file has one locked normal for each fan of corners, which no change of topology would preserve.
// This leaves one for each corner, or none.
void spread_locked_normals(Polygons& mesh) {
  std::vector<glm::vec3>& locked = mesh.locked_normals;
  if (std::ranges::count(locked, glm::vec3{0}) == std::ssize(locked)) locked.clear();
  if (locked.empty() || locked.size() == mesh.corners.size()) return;
  const Normals normals{mesh};
  std::vector<glm::vec3> spread(mesh.corners.size());
  for (std::uint32_t corner = 0; corner < spread.size(); ++corner) {
    spread[corner] = normals.at(corner);
  }
  locked = std::move(spread);
}

// Gives a mesh new faces, made of its old corners.
class Refacer {
 public:
  explicit Refacer(Polygons& mesh) : mesh_{mesh} { spread_locked_normals(mesh); }

  // `edge` leads from the corner to the one that is added next.
  void add(std::uint32_t corner, std::uint32_t edge) {
    corners_.push_back(mesh_.corners[corner]);
    corners_.back().edge = edge;
    corners_.back().next = count32(corners_);
    if (!mesh_.locked_normals.empty()) normals_.push_back(mesh_.locked_normals[corner]);
  }

  // Returns how many corners the outline or the hole has.
  std::uint32_t close_loop() {
    const std::uint32_t first = std::exchange(loop_begin_, count32(corners_));
    if (first < loop_begin_) corners_.back().next = first;
    return loop_begin_ - first;
  }

  void close_face() { faces_.push_back({faces_.empty() ? 0 : faces_.back().end, loop_begin_}); }

  void copy(const Polygons::Face& face) {
    for (std::uint32_t corner = face.begin; corner < face.end; ++corner) {
      add(corner, mesh_.corners[corner].edge);
      if (mesh_.corners[corner].next <= corner) close_loop();
    }
    close_face();
  }

  [[nodiscard]] std::uint32_t face_count() const { return count32(faces_); }

  void finish() {
    mesh_.corners = std::move(corners_);
    mesh_.faces = std::move(faces_);
    mesh_.locked_normals = std::move(normals_);
  }

 private:
  Polygons& mesh_;
  std::vector<Polygons::Corner> corners_;
  std::vector<Polygons::Face> faces_;
  std::vector<glm::vec3> normals_;
  std::uint32_t loop_begin_ = 0;
};

// Sets of numbers that can be joined. The lowest of a set stands for it.
class JoinedSets {
 public:
  explicit JoinedSets(std::size_t size) : links_(size) {
    std::iota(links_.begin(), links_.end(), 0U);
  }

  std::uint32_t lowest(std::uint32_t member) {
    while (links_[member] != member) member = links_[member] = links_[links_[member]];
    return member;
  }

  void join(std::uint32_t a, std::uint32_t b) {
    const auto [low, high] = std::minmax({lowest(a), lowest(b)});
    links_[high] = low;
  }

 private:
  std::vector<std::uint32_t> links_;
};

// Deletes the elements whose entry in `numbers` is `kGone`, and gives the others their new numbers.
template <class Element>
void close_gaps(std::vector<Element>& elements, std::vector<std::uint32_t>& numbers) {
  std::uint32_t kept = 0;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (numbers[i] == kGone) continue;
    elements[kept] = elements[i];
    numbers[i] = kept++;
  }
  elements.resize(kept);
}

// Returns the new number of each point.
std::vector<std::uint32_t> drop_unused(Polygons& mesh) {
  std::vector<std::uint32_t> points(mesh.points.size(), kGone);
  std::vector<std::uint32_t> edges(mesh.edges.size(), kGone);
  for (const Polygons::Corner& corner : mesh.corners) {
    edges[corner.edge] = points[corner.point] = 0;
    for (const std::uint32_t end : mesh.edges[corner.edge].points) points[end] = 0;
  }
  close_gaps(mesh.points, points);
  close_gaps(mesh.edges, edges);
  for (Polygons::Edge& edge : mesh.edges) {
    for (std::uint32_t& end : edge.points) end = points[end];
  }
  for (Polygons::Corner& corner : mesh.corners) {
    corner.point = points[corner.point];
    corner.edge = edges[corner.edge];
  }
  return points;
}

// For each corner, the one that runs the other way along its edge, if the edge has just those two.
std::vector<std::uint32_t> find_twins(const Polygons& mesh) {
  const std::vector<std::uint32_t> uses = count_edge_uses(mesh);
  std::vector<std::uint32_t> first_use(mesh.edges.size(), kGone);
  std::vector<std::uint32_t> twins(mesh.corners.size(), kGone);
  for (std::uint32_t corner = 0; corner < twins.size(); ++corner) {
    const Polygons::Corner& here = mesh.corners[corner];
    const std::uint32_t other = std::exchange(first_use[here.edge], corner);
    if (other == kGone || uses[here.edge] != 2 || mesh.corners[other].point == here.point) continue;
    twins[corner] = other;
    twins[other] = corner;
  }
  return twins;
}

std::vector<std::uint32_t> faces_of_corners(const Polygons& mesh) {
  std::vector<std::uint32_t> faces(mesh.corners.size());
  for (std::uint32_t face = 0; face < mesh.faces.size(); ++face) {
    const auto [begin, end] = mesh.faces[face];
    std::ranges::fill(std::span{faces}.subspan(begin, end - begin), face);
  }
  return faces;
}

// For each face, the corners that it has once `deleted` edges are gone, in no useful order. Joined
// faces give theirs to the first among them.
std::vector<std::vector<std::uint32_t>> corners_after_joining(
    const Polygons& mesh, const std::vector<bool>& deleted, std::span<const std::uint32_t> twins) {
  const std::vector<std::uint32_t> face_of = faces_of_corners(mesh);
  JoinedSets joined{mesh.faces.size()};
  for (std::uint32_t corner = 0; corner < twins.size(); ++corner) {
    if (deleted[mesh.corners[corner].edge]) joined.join(face_of[corner], face_of[twins[corner]]);
  }
  std::vector<std::vector<std::uint32_t>> corners(mesh.faces.size());
  for (std::uint32_t corner = 0; corner < twins.size(); ++corner) {
    if (deleted[mesh.corners[corner].edge]) continue;
    corners[joined.lowest(face_of[corner])].push_back(corner);
  }
  return corners;
}

}  // namespace

Renumbering keep_faces(Polygons& mesh, const std::vector<bool>& kept) {
  Refacer refacer{mesh};
  Renumbering numbers{.faces = {0}};
  for (std::size_t face = 0; face < kept.size(); ++face) {
    if (kept[face]) refacer.copy(mesh.faces[face]);
    numbers.faces.push_back(refacer.face_count());
  }
  refacer.finish();
  numbers.points = drop_unused(mesh);
  return numbers;
}

std::optional<Renumbering> delete_edges(Polygons& mesh, std::vector<bool> deleted) {
  const std::vector<std::uint32_t> twins = find_twins(mesh);
  for (std::uint32_t corner = 0; corner < twins.size(); ++corner) {
    if (twins[corner] == kGone) deleted[mesh.corners[corner].edge] = false;  // Borders stay.
  }
  const auto is_deleted = [&](std::uint32_t corner) { return deleted[mesh.corners[corner].edge]; };
  const auto joined = corners_after_joining(mesh, deleted, twins);
  Refacer refacer{mesh};
  Renumbering numbers{.faces = {0}};
  for (std::size_t face = 0; face < joined.size(); ++face) {
    const auto [begin, end] = mesh.faces[face];
    const std::vector<std::uint32_t>& corners = joined[face];
    if (corners.size() == end - begin && corners.front() == begin && corners.back() == end - 1) {
      refacer.copy(mesh.faces[face]);
    } else if (!corners.empty()) {
      std::uint32_t corner = corners.front();
      do {
        refacer.add(corner, mesh.corners[corner].edge);
        corner = mesh.corners[corner].next;
        while (is_deleted(corner)) corner = mesh.corners[twins[corner]].next;
      } while (corner != corners.front());
      if (refacer.close_loop() != corners.size() || corners.size() < 3) return std::nullopt;
      refacer.close_face();
    }
    numbers.faces.push_back(refacer.face_count());
  }
  refacer.finish();
  numbers.points = drop_unused(mesh);
  return numbers;
}

std::optional<Renumbering> delete_points(Polygons& mesh, const std::vector<bool>& deleted) {
  std::vector<std::vector<std::uint32_t>> edges_at(mesh.points.size());
  for (std::uint32_t edge = 0; edge < mesh.edges.size(); ++edge) {
    for (const std::uint32_t end : mesh.edges[edge].points) {
      if (deleted[end]) edges_at[end].push_back(edge);
    }
  }
  JoinedSets joined{mesh.edges.size()};
  for (std::size_t point = 0; point < deleted.size(); ++point) {
    if (!deleted[point]) continue;
    if (edges_at[point].size() != 2) return std::nullopt;
    joined.join(edges_at[point][0], edges_at[point][1]);
  }
  Refacer refacer{mesh};
  for (const Polygons::Face& face : mesh.faces) {
    for (std::uint32_t corner = face.begin; corner < face.end; ++corner) {
      const Polygons::Corner& here = mesh.corners[corner];
      if (!deleted[here.point]) refacer.add(corner, joined.lowest(here.edge));
      if (here.next <= corner && refacer.close_loop() < 3) return std::nullopt;
    }
    refacer.close_face();
  }
  refacer.finish();
  for (const Polygons::Corner& corner : mesh.corners) {
    mesh.edges[corner.edge].points = {corner.point, mesh.corners[corner.next].point};
  }
  return Renumbering{.points = drop_unused(mesh)};
}

Renumbering triangulate_faces(Polygons& mesh, const std::vector<bool>& chosen) {
  Refacer refacer{mesh};
  Renumbering numbers{.faces = {0}};
  std::vector<std::uint32_t> corners;
  for (std::size_t face = 0; face < chosen.size(); ++face) {
    corners.clear();
    if (chosen[face]) triangulate(mesh, mesh.faces[face], corners);
    if (corners.empty()) refacer.copy(mesh.faces[face]);
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> diagonals;
    const auto edge_between = [&](std::uint32_t from, std::uint32_t to) {
      if (mesh.corners[from].next == to) return mesh.corners[from].edge;
      const auto [entry, fresh] = diagonals.try_emplace(std::minmax(from, to), count32(mesh.edges));
      if (fresh) mesh.edges.push_back({{mesh.corners[from].point, mesh.corners[to].point}, true});
      return entry->second;
    };
    for (std::size_t first = 0; first < corners.size(); first += 3) {
      for (std::size_t i = 0; i < 3; ++i) {
        const std::uint32_t corner = corners[first + i];
        refacer.add(corner, edge_between(corner, corners[first + (i + 1) % 3]));
      }
      refacer.close_loop();
      refacer.close_face();
    }
    numbers.faces.push_back(refacer.face_count());
  }
  refacer.finish();
  return numbers;
}

bool collapse_edges(Polygons& mesh, std::span<const std::uint32_t> targets) {
  const auto stays = [&](const Polygons::Corner& corner) {
    return targets[corner.point] != targets[mesh.corners[corner.next].point];
  };
  Refacer refacer{mesh};
  std::vector<const Polygons::Face*> met_in(mesh.points.size());
  for (const Polygons::Face& face : mesh.faces) {
    int in_loop = 0;
    for (std::uint32_t i = face.begin; i < face.end; ++i) {
      const Polygons::Corner& corner = mesh.corners[i];
      if (stays(corner)) {
        if (std::exchange(met_in[targets[corner.point]], &face) == &face) return false;
        refacer.add(i, corner.edge);
        ++in_loop;
      }
      if (corner.next > i) continue;
      if (std::exchange(in_loop, 0) < 3) return false;
      refacer.close_loop();
    }
    refacer.close_face();
  }
  refacer.finish();
  return true;
}

Renumbering weld_points(Polygons& mesh, std::span<const std::uint32_t> targets) {
  spread_locked_normals(mesh);
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> first_between;
  std::vector<std::uint32_t> edges(mesh.edges.size());
  for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
    auto& [from, to] = mesh.edges[edge].points;
    from = targets[from];
    to = targets[to];
    edges[edge] = first_between.try_emplace(std::minmax(from, to), edge).first->second;
    if (edges[edge] != edge) mesh.edges[edges[edge]].smooth = true;
  }
  for (Polygons::Corner& corner : mesh.corners) {
    corner.point = targets[corner.point];
    corner.edge = edges[corner.edge];
  }
  return {.points = drop_unused(mesh)};
}

void reverse_faces(Polygons& mesh, const std::vector<bool>& chosen) {
  Refacer refacer{mesh};
  for (std::size_t face = 0; face < chosen.size(); ++face) {
    if (!chosen[face]) {
      refacer.copy(mesh.faces[face]);
      continue;
    }
    // A loop's last corner leads back to its first, which stays first.
    for (std::uint32_t last = mesh.faces[face].begin; last < mesh.faces[face].end; ++last) {
      const std::uint32_t first = mesh.corners[last].next;
      if (first > last) continue;
      refacer.add(first, mesh.corners[last].edge);
      for (std::uint32_t corner = last; corner > first; --corner) {
        refacer.add(corner, mesh.corners[corner - 1].edge);
      }
      refacer.close_loop();
    }
    refacer.close_face();
  }
  refacer.finish();
}

void transform_polygons(Polygons& mesh, const glm::dmat4& matrix) {
  spread_locked_normals(mesh);
  for (glm::dvec3& point : mesh.points) point = transform_point(matrix, point);
  const glm::dmat4 for_normals = glm::transpose(inverse_or_identity(matrix));
  for (glm::vec3& normal : mesh.locked_normals) {
    normal = direction(transform_vector(for_normals, normal));
  }
}

void append_polygons(Polygons& mesh, Polygons other) {
  if (!mesh.locked_normals.empty() || !other.locked_normals.empty()) {
    for (Polygons* part : {&mesh, &other}) {
      spread_locked_normals(*part);
      part->locked_normals.resize(part->corners.size());
    }
  }
  for (Polygons::Edge& edge : other.edges) {
    for (std::uint32_t& end : edge.points) end += count32(mesh.points);
  }
  for (Polygons::Corner& corner : other.corners) {
    corner.point += count32(mesh.points);
    corner.edge += count32(mesh.edges);
    corner.next += count32(mesh.corners);
    if (corner.uv >= 0) corner.uv += static_cast<int>(mesh.uvs.size());
    if (corner.color >= 0) corner.color += static_cast<int>(mesh.colors.size());
  }
  for (Polygons::Face& face : other.faces) {
    face = {face.begin + count32(mesh.corners), face.end + count32(mesh.corners)};
  }
  const auto append = [](auto& to, const auto& from) {
    to.insert(to.end(), from.begin(), from.end());
  };
  append(mesh.points, other.points);
  append(mesh.edges, other.edges);
  append(mesh.corners, other.corners);
  append(mesh.faces, other.faces);
  append(mesh.uvs, other.uvs);
  append(mesh.colors, other.colors);
  append(mesh.locked_normals, other.locked_normals);
}

std::vector<std::uint32_t> find_shells(const Polygons& mesh) {
  JoinedSets joined{mesh.points.size()};
  for (const Polygons::Face& face : mesh.faces) {
    for (std::uint32_t corner = face.begin; corner < face.end; ++corner) {
      joined.join(mesh.corners[face.begin].point, mesh.corners[corner].point);
    }
  }
  std::vector<std::uint32_t> shell_of_point(mesh.points.size(), kGone);
  std::vector<std::uint32_t> shells;
  std::uint32_t count = 0;
  for (const Polygons::Face& face : mesh.faces) {
    std::uint32_t& shell = shell_of_point[joined.lowest(mesh.corners[face.begin].point)];
    if (shell == kGone) shell = count++;
    shells.push_back(shell);
  }
  return shells;
}

std::vector<std::uint32_t> count_edge_uses(const Polygons& mesh) {
  std::vector<std::uint32_t> uses(mesh.edges.size());
  for (const Polygons::Corner& corner : mesh.corners) ++uses[corner.edge];
  return uses;
}

bool is_consistently_wound(const Polygons& mesh) {
  const std::vector<std::uint32_t> uses = count_edge_uses(mesh);
  const std::vector<std::uint32_t> twins = find_twins(mesh);
  for (std::size_t corner = 0; corner < twins.size(); ++corner) {
    if (twins[corner] == kGone && uses[mesh.corners[corner].edge] > 1) return false;
  }
  return true;
}

}  // namespace tendon::importers::ma
