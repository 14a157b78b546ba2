#include <numbers>

#include "base/axes.hpp"
#include "base/elementary.hpp"
#include "blob/pose_layout.hpp"
#include "core/access.hpp"
#include "tendon/playback.hpp"

namespace tendon {

RootMotion warp(const Warp& warp, const Step& step, const RootMotion& motion,
                const Transform& placement) noexcept {
  if (!accept_finite("a warp that is not finite was ignored", warp.from, warp.to, warp.target,
                     placement))
    return motion;
  const double direction = warp.to < warp.from ? -1 : 1;
  const double start = std::max(step.from * direction, warp.from * direction);
  const double end = warp.to * direction;
  const double reached = step.to * direction;
  if (step.from * direction >= end || reached < start) return motion;
  const double share = reached >= end ? 1 : (reached - start) / (end - start);

  // Past the end of the stretch this runs backward, to where the character was at that end.
  const RootMotion rest = root_motion({step.clip, step.to, warp.to, step.wrap});
  const UpAxis up = data_of(step.clip).key.up;
  RootMotion warped = motion;
  if (warp.turns) {
    const glm::dquat miss =
        glm::conjugate(glm::dquat{apply(rest, apply(motion, placement, up), up).rotation}) *
        glm::dquat{warp.target.rotation};
    const double sine = glm::dot(glm::dvec3{miss.x, miss.y, miss.z}, glm::dvec3{up_vector(up)});
    const double yaw = std::remainder(2 * elementary::atan2(sine, miss.w), 2 * std::numbers::pi);
    warped.yaw += static_cast<float>(share * yaw);
  }
  const glm::vec3 miss =
      warp.target.translation - apply(rest, apply(warped, placement, up), up).translation;
  warped.translation +=
      transform_vector(inverse(matrix_of(placement)), miss) * static_cast<float>(share);
  return warped;
}

}  // namespace tendon
