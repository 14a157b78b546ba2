#include "viewer/first_clip.hpp"

#include <algorithm>
#include <cmath>
#include <tendon/tendon.hpp>

namespace demo {
namespace {

// A still take's baked keys differ by rounding. This is a tenth of a degree, or that share of a
// length.
constexpr float kLeastChange = 0.002F;

bool differ(const tendon::Pose& a, const tendon::Pose& b, float longest_bone) {
  for (tendon::JointId joint = 0; joint < a.skeleton().joint_count(); ++joint) {
    const tendon::Transform from = a.local(joint);
    const tendon::Transform to = b.local(joint);
    const float turn = 2 * std::min(glm::length(from.rotation - to.rotation),
                                    glm::length(from.rotation + to.rotation));
    if (turn > kLeastChange ||
        glm::distance(from.translation, to.translation) > kLeastChange * longest_bone ||
        glm::distance(from.scale, to.scale) > kLeastChange * glm::length(from.scale)) {
      return true;
    }
  }
  return !std::ranges::equal(a.channels(), b.channels(), [](float from, float to) {
    return std::abs(to - from) <= kLeastChange;
  });
}

bool changes_pose(const tendon::Clip& clip, const tendon::Skeleton& skeleton) {
  constexpr int kProbedPoses = 97;  // A prime, so that they do not fall in with a cycle's rhythm.
  for (const tendon::RootKey& key : clip.root_keys()) {
    if (key.translation != glm::vec3{0} || key.yaw != 0) return true;
  }
  tendon::Pose first{skeleton};
  tendon::Pose later{skeleton};
  tendon::sample(clip, 0, first);
  float longest_bone = 0;
  for (tendon::JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    longest_bone = std::max(longest_bone, glm::length(first.local(joint).translation));
  }
  for (int i = 1; i <= kProbedPoses; ++i) {
    tendon::sample(clip, clip.duration() * static_cast<float>(i) / kProbedPoses, later);
    if (differ(first, later, longest_bone)) return true;
  }
  return false;
}

}  // namespace

tendon::Clip first_clip_to_show(const Model& model) {
  for (const tendon::Clip& clip : model.clips()) {
    if (changes_pose(clip, model.asset().skeleton())) return clip;
  }
  return model.clips().empty() ? tendon::Clip{} : model.clips().front();
}

}  // namespace demo
