#include "retarget/bones.hpp"

#include <algorithm>
#include <limits>

#include "base/axes.hpp"

namespace tendon::importers::retargeting {

glm::dvec3 Bones::Segment::nearest_to(const glm::dvec3& point) const {
  const glm::dvec3 along = unit_or(to - from, glm::dvec3{0});
  return from + along * std::clamp(glm::dot(point - from, along), 0.0, glm::distance(from, to));
}

Bones::Bones(const ModelPose& pose, const Parts& parts) {
  constexpr double kLastBone = 0.15;  // In legs. A hand or a head goes on about this far.
  const double last_length = kLastBone * leg_length(pose, parts.pairs.target);
  std::vector<Segment> last_bones;
  for (const JointId joint : parts.hosts) {
    const std::size_t role = parts.pairs.target.role_played_by(joint);
    const JointId parent = parent_of(parts.skeleton, joint);
    if ((role < kHips && role % kBones >= kThumb) || parent == kNoJoint) continue;
    const JointId above = parts.anchors[parent];
    const bool is_on_body = above != kNoJoint && parts.pairs.is_body[above];
    const glm::dvec3 start = pose.at(is_on_body ? above : joint);
    const glm::dvec3 end = pose.at(joint);
    if (is_on_body) segments_.push_back({above, start, end});
    std::erase_if(last_bones, [&](const Segment& bone) { return bone.joint == above; });
    last_bones.push_back({joint, end, end + unit_or(end - start, glm::dvec3{0}) * last_length});
  }
  segments_.insert(segments_.end(), last_bones.begin(), last_bones.end());
}

JointId Bones::nearest(std::span<const JointId> joints, std::span<const glm::dvec3> points) const {
  JointId best = joints.front();
  double least = std::numeric_limits<double>::infinity();
  for (const Segment& bone : segments_) {
    if (std::ranges::count(joints, bone.joint) == 0) continue;
    double sum = 0;
    for (const glm::dvec3& point : points) sum += glm::distance(point, bone.nearest_to(point));
    if (sum < least) best = bone.joint;
    least = std::min(least, sum);
  }
  return best;
}

bool Bones::come_near(const glm::dvec3& low, const glm::dvec3& high, double reach) const {
  return std::ranges::any_of(segments_, [&](const Segment& bone) {
    const glm::dvec3 point = bone.nearest_to((low + high) / 2.0);
    return glm::distance(point, glm::clamp(point, low, high)) < reach;
  });
}

}  // namespace tendon::importers::retargeting
