#include "tendon/foot_lock.hpp"

#include "base/elementary.hpp"
#include "base/weights.hpp"
#include "ik/joint_frame.hpp"
#include "tendon/palette.hpp"

namespace tendon {
namespace {

// A foot that is held back may need more leg than there is. It then rises, as a heel does at the
// end of a stride, and does not slide.
glm::vec3 within_reach(const glm::vec3& ankle, const glm::vec3& hip, float reach,
                       const glm::vec3& up) {
  constexpr float kMostRise = 0.05F;  // Of the leg. Any more would show as floating.
  const glm::vec3 from_hip = ankle - hip;
  const float drop = -glm::dot(from_hip, up);
  const float aside_squared = glm::dot(from_hip, from_hip) - drop * drop;
  const float most_drop = std::sqrt(std::max(reach * reach - aside_squared, 0.0F));
  return ankle + up * std::clamp(drop - most_drop, 0.0F, kMostRise * reach);
}

}  // namespace

void solve(FootLock& lock, float seconds, const Matrix3x4& world_from_model, Pose& pose) noexcept {
  constexpr float kTimeConstants = 4;     // In a release, after which 2% of the offset is left.
  constexpr float kStraightest = 0.995F;  // A knee that locks straight pops.
  require(lock.contact < pose.channels().size(), "the skeleton has no such channel");
  if (!accept_step(seconds)) seconds = 0;
  const glm::vec3 up = up_vector(pose.skeleton().up());
  const Matrix3x4 model_from_world = inverse(world_from_model);
  const Matrix3x4 foot = model_from_joint(pose, lock.leg.end);
  const glm::vec3 ankle = foot.translation();
  const glm::vec3 sole = model_from_joint(pose, lock.sole).translation();
  const glm::vec3 hip = model_from_joint(pose, lock.leg.root).translation();
  const glm::vec3 knee = model_from_joint(pose, lock.leg.middle).translation();
  const float length = glm::distance(hip, knee) + glm::distance(knee, ankle);

  const bool is_planted = pose.channels()[lock.contact] > 0.5F;
  glm::vec3 offset = transform_vector(model_from_world, lock.offset);
  if (is_planted && lock.is_planted) {
    offset = transform_point(model_from_world, lock.place) - sole;
  } else {
    offset *= lock.release_seconds > 0
                  ? elementary::exp(-kTimeConstants * seconds / lock.release_seconds)
                  : 0;
  }
  offset -= up * glm::dot(offset, up);
  const float distance = glm::length(offset);
  const float most = positive_part(lock.most_distance) * length;
  if (distance > most) offset *= most / distance;
  if (!(distance < kMaxModel)) offset = glm::vec3{0};
  lock.is_planted = is_planted;
  lock.place = transform_point(world_from_model, sole + offset);
  lock.offset = transform_vector(world_from_model, offset);
  if (!(glm::length(offset) > kReached * length)) return;

  const float reach = std::max(kStraightest * length, glm::distance(hip, ankle));
  solve(TwoBoneIk{.limb = lock.leg,
                  .target = within_reach(ankle + offset, hip, reach, up),
                  .end_rotation = to_transform(foot).rotation},
        pose);
}

}  // namespace tendon
