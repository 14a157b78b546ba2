#include "maya/scene/history/surface.hpp"

#include <algorithm>

namespace tendon::importers::ma {
namespace {

void for_each_deformer(Surface& surface, const std::function<void(AppliedDeformer&)>& visit) {
  std::ranges::for_each(surface.deformers, visit);
  std::ranges::for_each(surface.blend_shapes, visit);
}

}  // namespace

bool AppliedDeformer::is_unchanged() const {
  for (std::size_t point = 0; point < destinations.size(); ++point) {
    if (destinations[point] != point) return false;
  }
  return placement == glm::dmat4{1};
}

void Surface::follow(const Renumbering& numbers) {
  if (!numbers.points.empty()) {
    for_each_deformer(*this, [&](AppliedDeformer& deformer) {
      for (std::uint32_t& point : deformer.destinations) {
        if (point != kGone) point = numbers.points[point];
      }
    });
  }
  if (numbers.faces.empty()) return;
  for (FaceGroup& group : face_groups) {
    std::vector<IndexRange> ranges;
    for (const auto& [first, last] : group.faces) {
      const std::size_t end = numbers.faces[last + 1];
      if (numbers.faces[first] < end) ranges.push_back({numbers.faces[first], end - 1});
    }
    group.faces = std::move(ranges);
  }
}

void Surface::transform(const glm::dmat4& matrix) {
  transform_polygons(polygons, matrix);
  for_each_deformer(
      *this, [&](AppliedDeformer& deformer) { deformer.placement = matrix * deformer.placement; });
}

void Surface::append(Surface other) {
  for_each_deformer(other, [&](AppliedDeformer& deformer) {
    for (std::uint32_t& point : deformer.destinations) {
      if (point != kGone) point += static_cast<std::uint32_t>(polygons.points.size());
    }
  });
  for (FaceGroup& group : other.face_groups) {
    for (IndexRange& range : group.faces) {
      range = {range.first + polygons.faces.size(), range.last + polygons.faces.size()};
    }
  }
  append_polygons(polygons, std::move(other.polygons));
  const auto take = [](auto& to, auto& from) { std::ranges::move(from, std::back_inserter(to)); };
  take(deformers, other.deformers);
  take(blend_shapes, other.blend_shapes);
  take(face_groups, other.face_groups);
  take(skipped, other.skipped);
  take(clamped, other.clamped);
  take(animated, other.animated);
  has_skin = has_skin || other.has_skin;
  blends_after_deformer = blends_after_deformer || other.blends_after_deformer;
  knows_edges = knows_edges && other.knows_edges;
  knows_faces = knows_faces && other.knows_faces;
  if (stopped_at == kNoNode) stopped_at = other.stopped_at;
}

std::vector<bool> mark_ranges(std::span<const IndexRange> ranges, std::size_t size) {
  std::vector<bool> marked(size);
  for (const auto& [first, last] : ranges) {
    std::fill_n(marked.begin() + static_cast<std::ptrdiff_t>(first), last - first + 1, true);
  }
  return marked;
}

}  // namespace tendon::importers::ma
