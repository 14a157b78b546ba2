#include "maya/scene/history/mirror.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {
namespace {

enum class MirrorBorder { kSeparate, kMerged, kBridged, kUnmerged };

struct Mirror {
  glm::dmat4 to_plane_space{1};  // From the mesh's space to the one that the plane is given in.
  glm::dvec3 pivot{0};
  glm::dvec3 normal{1, 0, 0};  // Towards the image.
  bool recent = true;
  bool cuts = false;
  bool merges = false;
  double threshold = 0;
  double faces_kept = -1;  // As Maya recorded it, if it did.

  [[nodiscard]] double distance(const glm::dvec3& point) const {
    return glm::dot(transform_point(to_plane_space, point) - pivot, normal);
  }

  [[nodiscard]] glm::dmat4 reflection() const {
    glm::dmat4 flip{glm::dmat3{1} - 2.0 * glm::outerProduct(normal, normal)};
    flip[3] = {2 * glm::dot(pivot, normal) * normal, 1};
    return inverse_or_identity(to_plane_space) * flip * to_plane_space;
  }
};

// The faces that a cut leaves: those behind the plane. Nothing if the plane cuts through one,
// because the order of the points that Maya adds along the cut is not known.
std::optional<std::vector<bool>> faces_behind(const Polygons& mesh, const Mirror& mirror) {
  constexpr double kOnPlane = 1e-4;
  std::vector<bool> kept;
  for (const Polygons::Face& face : mesh.faces) {
    bool behind = false;
    bool ahead = false;
    for (std::uint32_t corner = face.begin; mirror.cuts && corner < face.end; ++corner) {
      const double distance = mirror.distance(mesh.points[mesh.corners[corner].point]);
      behind = behind || distance < -kOnPlane;
      ahead = ahead || distance > kOnPlane;
    }
    if (behind && ahead) return std::nullopt;
    kept.push_back(behind || !mirror.cuts);
  }
  return kept;
}

// The border points that merge with their own images.
std::vector<bool> seam_points(const Polygons& mesh, const Mirror& mirror) {
  const std::vector<std::uint32_t> uses = count_edge_uses(mesh);
  std::vector<bool> seam(mesh.points.size());
  for (std::size_t edge = 0; mirror.merges && edge < uses.size(); ++edge) {
    if (uses[edge] != 1) continue;
    for (const std::uint32_t end : mesh.edges[edge].points) {
      seam[end] = 2 * std::abs(mirror.distance(mesh.points[end])) <= mirror.threshold;
    }
  }
  return seam;
}

std::vector<std::uint32_t> in_order(std::size_t count) {
  std::vector<std::uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0U);
  return numbers;
}

// The older node numbers the image's points in the order in which the faces meet them.
// Returns the new number of each.
std::vector<std::uint32_t> renumber_by_faces(Polygons& image) {
  std::vector<std::uint32_t> numbers(image.points.size(), kGone);
  std::vector<glm::dvec3> points;
  const auto meet = [&](std::uint32_t point) {
    if (numbers[point] != kGone) return;
    numbers[point] = static_cast<std::uint32_t>(points.size());
    points.push_back(image.points[point]);
  };
  for (const auto& [begin, end] : image.faces) {
    for (std::uint32_t corner = begin; corner < end; ++corner) meet(image.corners[corner].point);
  }
  for (std::uint32_t point = 0; point < numbers.size(); ++point) meet(point);
  image.points = std::move(points);
  for (Polygons::Corner& corner : image.corners) corner.point = numbers[corner.point];
  for (Polygons::Edge& edge : image.edges) {
    for (std::uint32_t& end : edge.points) end = numbers[end];
  }
  return numbers;
}

void add_image(Surface& surface, const Mirror& mirror) {
  Polygons& mesh = surface.polygons;
  const std::vector<bool> seam = seam_points(mesh, mirror);
  const std::size_t faces = mesh.faces.size();
  Polygons image = mesh;
  transform_polygons(image, mirror.reflection());
  const std::vector<std::uint32_t> image_of =
      mirror.recent ? in_order(seam.size()) : renumber_by_faces(image);
  reverse_faces(image, std::vector<bool>(faces, true));
  append_polygons(mesh, std::move(image));
  if (!mirror.recent) surface.knows_edges = false;
  for (FaceGroup& group : surface.face_groups) {
    for (std::size_t i = 0, count = group.faces.size(); i < count; ++i) {
      group.faces.push_back({group.faces[i].first + faces, group.faces[i].last + faces});
    }
  }
  if (std::ranges::count(seam, true) == 0) return;
  std::vector<std::uint32_t> targets = in_order(mesh.points.size());
  for (std::uint32_t point = 0; point < seam.size(); ++point) {
    if (!seam[point]) continue;
    const std::size_t twin = seam.size() + image_of[point];
    targets[twin] = point;
    mesh.points[point] = (mesh.points[point] + mesh.points[twin]) / 2.0;
  }
  surface.follow(weld_points(mesh, targets));
  surface.knows_edges = false;
}

bool apply_mirror(Surface& surface, const Mirror& mirror) {
  const std::optional<std::vector<bool>> kept = faces_behind(surface.polygons, mirror);
  if (!kept) return false;
  const auto count = std::ranges::count(*kept, true);
  if (mirror.faces_kept >= 0 && mirror.faces_kept != static_cast<double>(count)) return false;
  if (count < std::ssize(*kept)) surface.follow(keep_faces(surface.polygons, *kept));
  add_image(surface, mirror);
  return true;
}

glm::dvec3 signed_axis(double axis, bool negative) {
  return glm::dvec3{axis == 0, axis == 1, axis == 2} * (negative ? -1.0 : 1.0);
}

}  // namespace

// Maya 2016 Extension 2 rewrote the node, and since then it records its first new face. Before, one
// number gave the axis and its sign, and borders were not merged unless the file says so.
std::function<bool(Surface&)> bind_mirror(const Inputs& in) {
  return [recent = in.is_set("fnf"), names_mode = in.is_set("mm"), to_world = in.matrix("ix"),
          in_world = in.number("ws"), pivot = in.triple("p"), old_direction = in.number("d"),
          axis = in.number("a"), negative = in.number("ad"), tilt = in.triple("ro"),
          mode = in.mode<MirrorBorder>("mm"), threshold = in.number("mt"), cuts = in.number("cm"),
          faces_kept = in.number("fnf")](Surface& surface) {
    const MirrorBorder border = recent || names_mode ? *mode : MirrorBorder::kSeparate;
    const glm::dvec3 normal =
        recent ? signed_axis(*axis, *negative != 0)
               : signed_axis(std::floor(*old_direction / 2), std::fmod(*old_direction, 2) != 0);
    if (border == MirrorBorder::kBridged || normal == glm::dvec3{0} || *tilt != glm::dvec3{0}) {
      return false;
    }
    return apply_mirror(surface, {.to_plane_space = *in_world != 0 ? *to_world : glm::dmat4{1},
                                  .pivot = *pivot,
                                  .normal = normal,
                                  .recent = recent,
                                  .cuts = *cuts != 0,
                                  .merges = border == MirrorBorder::kMerged,
                                  .threshold = *threshold,
                                  .faces_kept = *faces_kept});
  };
}

}  // namespace tendon::importers::ma
