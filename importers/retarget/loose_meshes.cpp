#include "retarget/loose_meshes.hpp"

#include <algorithm>

#include "retarget/bones.hpp"

namespace tendon::importers::retargeting {
namespace {

// All are in leg lengths, and a person's leg is about 80 cm.
constexpr double kFlesh = 0.2;        // What is worn or held comes this near to a bone.
constexpr double kLargestPart = 3.5;  // A pike is no longer, and a room or a sky is.
constexpr double kLargestShoe = 0.5;  // Anything larger that is below the ankles is a floor.

struct LooseMesh {
  std::vector<JointId> joints;     ///< Rising.
  std::vector<glm::dvec3> points;  ///< In model space.
};

// Those whose joints are all loose. One whose joint is above another's comes before it.
std::vector<LooseMesh> loose_meshes(const Scene& scene, const Rig& rig, const ModelPose& rest,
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

std::vector<JointId> hosts_of_loose_meshes(const Scene& scene, const Rig& rig,
                                           const ModelPose& rest, const Parts& parts) {
  const double leg = leg_length(rest, parts.pairs.target);
  const Bones bones{rest, parts};
  const glm::dvec3 ankles = middle_of(rest, parts.pairs.target, kFoot);
  // Scenery is too large, or too far from the figure.
  const auto host_at = [&](std::span<const glm::dvec3> points) {
    glm::dvec3 low = points[0];
    glm::dvec3 high = points[0];
    for (const glm::dvec3& point : points) {
      low = glm::min(low, point);
      high = glm::max(high, point);
    }
    const double largest = glm::dot(high - ankles, rig.up()) < 0 ? kLargestShoe : kLargestPart;
    const bool is_worn =
        glm::distance(low, high) <= largest * leg && bones.come_near(low, high, kFlesh * leg);
    return is_worn ? bones.nearest(parts.hosts, points) : kNoJoint;
  };
  std::vector<JointId> hosts(parts.anchors.size(), kNoJoint);
  for (const auto& [joints, points] : loose_meshes(scene, rig, rest, parts)) {
    // A blade goes wherever the hilt that it hangs from does.
    JointId above = joints[0];
    while (above != kNoJoint && hosts[above] == kNoJoint) above = parent_of(parts.skeleton, above);
    const JointId host = above != kNoJoint ? hosts[above] : host_at(points);
    for (const JointId joint : joints) {
      if (hosts[joint] == kNoJoint && host != kNoJoint && parts.may_go_with(joint, host))
        hosts[joint] = host;
    }
  }
  return hosts;
}

}  // namespace tendon::importers::retargeting
