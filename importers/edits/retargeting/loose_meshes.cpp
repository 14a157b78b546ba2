#include "edits/retargeting/loose_meshes.hpp"

#include <algorithm>

#include "axes.hpp"

namespace tendon::importers::retargeting {
namespace {

// All are in leg lengths, and a person's leg is about 80 cm.
constexpr double kLastBone = 0.15;    // A hand or a head goes on about this far beyond its joint.
constexpr double kFlesh = 0.2;        // What is worn or held comes this near to a bone.
constexpr double kLargestPart = 3.5;  // A pike is no longer, and a room or a sky is.

struct Segment {
  JointId joint;
  glm::dvec3 from;
  glm::dvec3 to;

  [[nodiscard]] glm::dvec3 nearest_to(const glm::dvec3& point) const {
    const glm::dvec3 along = unit_or(to - from, {});
    return from + along * std::clamp(glm::dot(point - from, along), 0.0, glm::distance(from, to));
  }
};

// Fingers are left out: what lies in a hand must not curl with one of them.
std::vector<Segment> bones_of_body(const Stance& rest, const Parts& parts, double leg) {
  std::vector<Segment> bones;
  std::vector<Segment> last_bones;
  for (const JointId joint : parts.hosts) {
    const std::size_t role = parts.pairs.target.role_played_by(joint);
    const JointId parent = parent_of(parts.skeleton, joint);
    if ((role < kHips && role % kBones >= kThumb) || parent == kNoJoint) continue;
    const JointId above = parts.anchors[parent];
    const bool is_on_body = above != kNoJoint && parts.pairs.is_body[above];
    const glm::dvec3 start = rest.at(is_on_body ? above : joint);
    const glm::dvec3 end = rest.at(joint);
    if (is_on_body) bones.push_back({above, start, end});
    std::erase_if(last_bones, [&](const Segment& bone) { return bone.joint == above; });
    last_bones.push_back({joint, end, end + unit_or(end - start, {}) * (kLastBone * leg)});
  }
  bones.insert(bones.end(), last_bones.begin(), last_bones.end());
  return bones;
}

// The bone that the points are nearest to on the whole, unless they are scenery: too large, too far
// from the figure, or under its ankles as a floor is.
JointId nearest_bone(std::span<const glm::dvec3> points, std::span<const Segment> bones, double leg,
                     const glm::dvec3& up, const glm::dvec3& ankles) {
  glm::dvec3 low = points[0];
  glm::dvec3 high = points[0];
  for (const glm::dvec3& point : points) {
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  const auto touches = [&](const Segment& bone) {
    const glm::dvec3 point = bone.nearest_to((low + high) / 2.0);
    return glm::distance(point, glm::clamp(point, low, high)) < kFlesh * leg;
  };
  if (glm::distance(low, high) > kLargestPart * leg || glm::dot(high - ankles, up) < 0 ||
      std::ranges::none_of(bones, touches)) {
    return kNoJoint;
  }
  return std::ranges::min(bones, {},
                          [&](const Segment& bone) {
                            double sum = 0;
                            for (const glm::dvec3& point : points)
                              sum += glm::distance(point, bone.nearest_to(point));
                            return sum;
                          })
      .joint;
}

struct LooseMesh {
  std::vector<JointId> joints;     ///< Rising.
  std::vector<glm::dvec3> points;  ///< In model space.
};

// Those whose joints are all loose. One whose joint is above another's comes before it.
std::vector<LooseMesh> loose_meshes(const Scene& scene, const Rig& rig, const Stance& rest,
                                    const Parts& parts) {
  std::vector<LooseMesh> found;
  for (const SceneMesh& mesh : scene.meshes) {
    std::vector<bool> is_used(parts.anchors.size());
    LooseMesh loose;
    for_each_carried_point(mesh, rig, [&](JointId joint, const glm::vec3& point) {
      if (!is_used[joint]) loose.joints.push_back(joint);
      is_used[joint] = true;
      loose.points.emplace_back(tendon::transform_point(rest.matrix(joint), point));
    });
    std::ranges::sort(loose.joints);
    if (!loose.joints.empty() &&
        std::ranges::all_of(loose.joints, [&](JointId joint) { return parts.is_loose(joint); })) {
      found.push_back(std::move(loose));
    }
  }
  std::ranges::stable_sort(found, {}, [](const LooseMesh& mesh) { return mesh.joints[0]; });
  return found;
}

}  // namespace

std::vector<JointId> hosts_of_loose_meshes(const Scene& scene, const Rig& rig, const Stance& rest,
                                           const Parts& parts) {
  const double leg = leg_length(rest, parts.pairs.target);
  const std::vector<Segment> bones = bones_of_body(rest, parts, leg);
  const glm::dvec3 ankles = middle_of(rest, parts.pairs.target, kFoot);
  std::vector<JointId> hosts(parts.anchors.size(), kNoJoint);
  for (const auto& [joints, points] : loose_meshes(scene, rig, rest, parts)) {
    // A blade goes wherever the hilt that it hangs from does.
    JointId above = joints[0];
    while (above != kNoJoint && hosts[above] == kNoJoint) above = parent_of(parts.skeleton, above);
    const JointId host =
        above != kNoJoint ? hosts[above] : nearest_bone(points, bones, leg, rig.up(), ankles);
    for (const JointId joint : joints) {
      if (hosts[joint] == kNoJoint && host != kNoJoint && parts.may_go_with(joint, host))
        hosts[joint] = host;
    }
  }
  return hosts;
}

}  // namespace tendon::importers::retargeting
