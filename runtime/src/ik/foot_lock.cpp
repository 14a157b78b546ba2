#include "tendon/foot_lock.hpp"

#include "ik/limb.hpp"
#include "ik/solvers.hpp"

namespace tendon {

void solve(FootLock& lock, float seconds, const Matrix3x4& world_from_model, Pose& pose) noexcept {
  require(is_limb(lock.leg, pose.skeleton()), kNotAChain);
  require(lock.sole < key_of(pose).joint_count, "the skeleton has no such joint");
  require(lock.contact < key_of(pose).channel_count, "the skeleton has no such channel");
  if (!accept_placement(world_from_model)) return;
  const kernels::PoseBatch batch = alone(pose);
  kernels::FootHold hold{lock.place, lock.offset, lock.is_planted ? 1.0F : 0.0F};
  kernels::FootStance stance{};
  kernels::hold_foot(batch, lock, accept_step(seconds) ? seconds : 0, &world_from_model, &hold,
                     &stance);
  lock.is_planted = hold.is_planted != 0;
  lock.place = hold.place;
  lock.offset = hold.offset;
  const kernels::LegGoal goal{stance.shift, {}, {}, false};
  if (goal.shift != glm::vec3{0}) kernels::bend_leg(batch, lock.leg, 1, true, &goal);
}

}  // namespace tendon
