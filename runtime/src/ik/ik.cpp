// The solvers for one pose: what they require of their input, and a batch of one.

#include "tendon/ik.hpp"

#include "base/axes.hpp"
#include "ik/goals.hpp"
#include "ik/limb.hpp"

namespace tendon {

bool solve(const TwoBoneIk& ik, Pose& pose) noexcept {
  require(is_limb(ik.limb, pose.skeleton()), kNotAChain);
  const kernels::LimbGoal goal = goal_of(ik);
  return kernels::reach(alone(pose), ik.limb, saturate(ik.softness), &goal) != 0;
}

bool solve(const AimIk& ik, Pose& pose) noexcept {
  require(!ik.chain.empty(), "an aim needs at least one joint");
  require(is_chain(ik.chain, pose.skeleton()), kNotAChain);
  if (!accept_target(ik.target) ||
      !accept_finite("an aim whose ray is not finite was ignored", ik.forward, ik.offset,
                     ik.up.value_or(glm::vec3{0})))
    return false;
  const kernels::Goal goal = goal_of(ik.target, ik.weight);
  return kernels::aim(alone(pose), ik, &goal) != 0;
}

bool solve(const ChainIk& ik, Pose& pose) noexcept {
  require(!ik.chain.empty(), "a chain needs at least one joint");
  require(is_chain(ik.chain, pose.skeleton()) &&
              is_below(ik.end, ik.chain.back().joint, pose.skeleton()),
          kNotAChain);
  if (!accept_target(ik.target)) return false;
  const kernels::Goal goal = goal_of(ik.target, ik.weight);
  return kernels::bend_chain(alone(pose), ik, &goal) != 0;
}

bool solve(const FootIk& ik, Pose& pose) noexcept {
  if (ik.feet.empty()) return true;
  require(ik.pelvis < key_of(pose).joint_count, "the skeleton has no such joint");
  const float weight = saturate(ik.weight);
  const auto height_of = [&](const Foot& foot) {
    const float height = is_finite(foot.ground_height) ? foot.ground_height : 0;
    return std::clamp(height, -kMaxMagnitude, kMaxMagnitude) * weight;
  };
  const float lowest = height_of(*std::ranges::min_element(ik.feet, {}, height_of));
  const kernels::PoseBatch batch = alone(pose);
  kernels::lift(batch, ik.pelvis, &lowest);

  bool reached = true;
  for (const Foot& foot : ik.feet) {
    require(is_limb(foot.leg, pose.skeleton()), kNotAChain);
    kernels::LegGoal goal{up_vector(key_of(pose).up) * (height_of(foot) - lowest), {}, {}, false};
    const glm::vec3 normal = foot.ground_normal.value_or(glm::vec3{0});
    const bool has_ground = accept_ground(foot.ground_height, normal);
    if (has_ground) goal.normal = within_range(normal);
    if (foot.pole && accept_target(*foot.pole)) {
      goal.pole = within_range(*foot.pole);
      goal.has_pole = true;
    }
    reached &= kernels::bend_leg(batch, foot.leg, weight, false, &goal) != 0 && has_ground;
  }
  return reached;
}

}  // namespace tendon
