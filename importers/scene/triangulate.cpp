// Ear clipping in the face's own plane. Each hole is first joined to the outline by a cut.

#include <algorithm>
#include <numeric>

#include "base/axes.hpp"
#include "scene/polygons.hpp"

namespace tendon::importers {
namespace {

// Clipping takes up to cubic time in the corners of a concave face.
constexpr std::size_t kMostConcaveCorners = 512;

struct Vertex {
  glm::dvec2 at{0};
  std::uint32_t corner = 0;
};
using Ring = std::vector<Vertex>;

// Positive for a left turn.
double turn(const Vertex& a, const Vertex& b, const Vertex& c) {
  return (b.at.x - a.at.x) * (c.at.y - b.at.y) - (b.at.y - a.at.y) * (c.at.x - b.at.x);
}

const Vertex& before(const Ring& ring, std::size_t i) {
  return ring[(i + ring.size() - 1) % ring.size()];
}
const Vertex& after(const Ring& ring, std::size_t i) { return ring[(i + 1) % ring.size()]; }

// The outline comes first and runs counter-clockwise.
std::vector<Ring> flatten(const Polygons& mesh, const Polygons::Face& face) {
  const glm::dmat3 to_plane = glm::mat3_cast(
      rotation_between(unit_or(mesh.area(face, mesh.points), glm::dvec3{0}, 0), {0, 0, 1}));
  std::vector<Ring> rings;
  for (std::uint32_t corner = face.begin; corner < face.end; ++corner) {
    if (corner == face.begin || mesh.corners[corner - 1].next != corner) {
      rings.emplace_back().reserve(4);
    }
    rings.back().push_back(
        {glm::dvec2{to_plane * mesh.points[mesh.corners[corner].point]}, corner});
  }
  return rings;
}

// Most faces are, so this test needs neither the plane nor memory.
bool is_convex(const Polygons& mesh, const Polygons::Face& face) {
  const glm::dvec3 area = mesh.area(face, mesh.points);
  const auto point_at = [&](std::uint32_t corner) {
    return mesh.points[mesh.corners[corner].point];
  };
  for (std::uint32_t first = face.begin; first < face.end; ++first) {
    const std::uint32_t second = mesh.corners[first].next;
    const bool has_hole = second != first + 1 && first + 1 != face.end;
    const glm::dvec3 bend = glm::cross(point_at(second) - point_at(first),
                                       point_at(mesh.corners[second].next) - point_at(first));
    if (has_hole || glm::dot(bend, area) <= 0) return false;
  }
  return true;
}

bool crosses(const Vertex& a, const Vertex& b, const Ring& ring) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vertex& c = ring[i];
    const Vertex& d = after(ring, i);
    if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) return true;
  }
  return false;
}

// Whether the way from a vertex of the ring to `target` starts on the inside.
bool faces(const Ring& ring, std::size_t i, const Vertex& target) {
  const bool left_of_in = turn(before(ring, i), ring[i], target) > 0;
  const bool left_of_out = turn(ring[i], after(ring, i), target) > 0;
  return turn(before(ring, i), ring[i], after(ring, i)) > 0 ? left_of_in && left_of_out
                                                            : left_of_in || left_of_out;
}

// Starts the hole at its rightmost vertex and makes it run clockwise.
void orient_hole(Ring& hole) {
  const auto rightmost = [&] {
    return std::ranges::max_element(hole, {}, [](const Vertex& v) {
      return std::pair{v.at.x, v.at.y};
    });
  };
  const auto i = static_cast<std::size_t>(rightmost() - hole.begin());
  if (turn(before(hole, i), hole[i], after(hole, i)) > 0) std::ranges::reverse(hole);
  std::rotate(hole.begin(), rightmost(), hole.end());
}

// From the right, so that no hole yet to be joined can block every cut.
Ring join_holes(std::vector<Ring> rings) {
  Ring outline = std::move(rings.front());
  const std::span holes = std::span{rings}.subspan(1);
  for (Ring& hole : holes) orient_hole(hole);
  std::ranges::stable_sort(holes, std::greater{},
                           [](const Ring& hole) { return hole.front().at.x; });
  for (Ring& hole : holes) {
    const Vertex start = hole.front();
    std::vector<std::size_t> nearest(outline.size());
    std::iota(nearest.begin(), nearest.end(), 0);
    std::ranges::stable_sort(nearest, {},
                             [&](std::size_t i) { return glm::distance(outline[i].at, start.at); });
    const auto visible = std::ranges::find_if(nearest, [&](std::size_t i) {
      return outline[i].at.x >= start.at.x && faces(outline, i, start) &&
             !crosses(start, outline[i], outline);
    });
    const std::size_t end = visible == nearest.end() ? nearest.front() : *visible;
    hole.insert(hole.end(), {start, outline[end]});
    outline.insert(outline.begin() + static_cast<std::ptrdiff_t>(end) + 1, hole.begin(),
                   hole.end());
  }
  return outline;
}

bool is_ear(const Ring& ring, std::size_t i) {
  const Vertex& a = before(ring, i);
  const Vertex& b = ring[i];
  const Vertex& c = after(ring, i);
  return turn(a, b, c) > 0 && std::ranges::none_of(ring, [&](const Vertex& v) {
           const bool own = v.at == a.at || v.at == b.at || v.at == c.at;
           return !own && turn(a, b, v) >= 0 && turn(b, c, v) >= 0 && turn(c, a, v) >= 0;
         });
}

void add_fan(const Ring& ring, std::vector<std::uint32_t>& corners) {
  for (std::size_t i = 2; i < ring.size(); ++i) {
    corners.insert(corners.end(), {ring[0].corner, ring[i - 1].corner, ring[i].corner});
  }
}

// What is left when no ear is has no area, or crosses itself.
void clip_ears(Ring& ring, std::vector<std::uint32_t>& corners) {
  for (std::size_t i = 0, misses = 0; ring.size() > 3 && misses < ring.size();
       i = (i + 1) % ring.size()) {
    if (!is_ear(ring, i)) {
      ++misses;
      continue;
    }
    corners.insert(corners.end(), {before(ring, i).corner, ring[i].corner, after(ring, i).corner});
    ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(i));
    misses = 0;
  }
}

}  // namespace

glm::dvec3 Polygons::area(const Face& face, std::span<const glm::dvec3> positions) const {
  glm::dvec3 sum{0};
  for (std::uint32_t i = face.begin; i < face.end; ++i) {
    const glm::dvec3& origin = positions[corners[face.begin].point];
    sum += glm::cross(positions[corners[i].point] - origin,
                      positions[corners[corners[i].next].point] - origin);
  }
  return sum;
}

bool triangulate(const Polygons& mesh, const Polygons::Face& face,
                 std::vector<std::uint32_t>& corners) {
  const std::size_t count = face.end - face.begin;
  if (count <= 3 || is_convex(mesh, face)) {
    for (std::uint32_t corner = face.begin + 2; corner < face.end; ++corner) {
      for (const std::uint32_t index : {face.begin, corner - 1, corner}) corners.push_back(index);
    }
    return true;
  }
  std::vector<Ring> rings = flatten(mesh, face);
  if (count > kMostConcaveCorners) {
    add_fan(rings.front(), corners);
    return false;
  }
  Ring ring = join_holes(std::move(rings));
  clip_ears(ring, corners);
  add_fan(ring, corners);
  return true;
}

}  // namespace tendon::importers
