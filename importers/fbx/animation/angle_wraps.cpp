#include "fbx/animation/angle_wraps.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>

#include "scene/transform.hpp"

namespace tendon::importers::fbx {
namespace {

using Keys = std::span<const CurveKey>;

// Keys that are two frames apart or more may be an animator's, who means a turn as it is keyed.
// Like the others here, this is about the span that starts at `key`.
bool is_baked(Keys keys, std::size_t key) {
  constexpr double kWidestFrames = 1.999;
  return key + 1 < keys.size() && keys[key].span == CurveSpan::kBezier &&
         keys[key + 1].input - keys[key].input < kWidestFrames;
}

// A propeller turns far in each frame, but as far as in the frame before or after.
bool leaps(Keys keys, std::size_t key) {
  constexpr double kLeapDegrees = 90;    // Half of the 180 by which a change of triple moves two.
  constexpr double kSteadyDegrees = 45;  // An eighth of what a wrap adds.
  const auto change = [&](std::size_t start) { return keys[start + 1].value - keys[start].value; };
  if (!is_baked(keys, key) || std::abs(change(key)) <= kLeapDegrees) return false;
  const auto goes_on = [&](std::size_t other) {
    return is_baked(keys, other) && std::abs(change(other) - change(key)) < kSteadyDegrees;
  };
  return !(key > 0 && goes_on(key - 1)) && !goes_on(key + 1);
}

// Whether the angles go a long way round between two rotations that lie nearer to each other.
bool is_detour(const glm::dvec3& from, const glm::dvec3& to, RotateOrder order) {
  const glm::dvec3 change = glm::abs(to - from);
  const double furthest = std::max({change.x, change.y, change.z});
  const double cosine =
      glm::dot(from_euler(glm::radians(from), order), from_euler(glm::radians(to), order));
  const double direct = 2 * glm::degrees(std::acos(std::min(std::abs(cosine), 1.0)));
  return furthest > 180 || furthest > 2 * direct;
}

}  // namespace

AngleWraps::AngleWraps(const Drive& drive, const glm::dvec3& still, RotateOrder order) {
  const auto angles_at = [&](double frame) { return drive.at(frame, still, {.rotation = order}); };
  std::vector<const SceneCurve*> curves;
  drive.list_curves(curves);
  std::vector<FrameRange> spans;
  for (const SceneCurve* curve : curves) {
    const Keys keys = curve->keys;
    for (std::size_t key = 0; key + 1 < keys.size(); ++key) {
      if (!leaps(keys, key) ||
          !is_detour(angles_at(keys[key].input), angles_at(keys[key + 1].input), order))
        continue;
      // The leap also bends the cubic span on each side, through the tangents that they share.
      for (std::size_t near = key > 0 ? key - 1 : 0; near <= key + 1; ++near) {
        if (is_baked(keys, near)) spans.push_back({keys[near].input, keys[near + 1].input});
      }
    }
  }
  std::ranges::stable_sort(spans, {}, &FrameRange::first);
  const auto rotation_at = [&](double frame) {
    return from_euler(glm::radians(angles_at(frame)), order);
  };
  for (FrameRange span : spans) {
    if (!arcs_.empty()) span.first = std::max(span.first, arcs_.back().frames.last);
    if (span.first < span.last)
      arcs_.push_back({span, rotation_at(span.first), rotation_at(span.last)});
  }
}

std::optional<glm::dquat> AngleWraps::at(double frame) const {
  const auto arc =
      std::ranges::upper_bound(arcs_, frame, {}, [](const Arc& each) { return each.frames.last; });
  if (arc == arcs_.end() || frame <= arc->frames.first) return std::nullopt;
  const auto [first, last] = arc->frames;
  return glm::normalize(glm::slerp(arc->from, arc->to, (frame - first) / (last - first)));
}

}  // namespace tendon::importers::fbx
