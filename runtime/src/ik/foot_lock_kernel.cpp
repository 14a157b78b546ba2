// Where a locked foot should be. Lanes are characters.
//
// A place in the world is used only as a difference from the character's own, and is not worked
// out again while it holds. So a foot holds as well far from the origin as near it.

#include "base/axes.hpp"
#include "base/weights.hpp"
#include "ik/solvers.hpp"
#include "kernels/solver_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ik/foot_lock_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/joints-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

/// In a release, after which 2% of the offset is left.
constexpr float kTimeConstants = 4;

// A contact that is short of 1 comes from a blend in which some clips have lifted the foot. The
// blend then takes a short step, which the foot must take too.

/// Of the leg: how far such a foot is held. It is more than a walk and a run that are blended
/// slide, and too little to show as a lag.
constexpr float kPartialHold = 0.03F;
/// The hold loosens between these two. The first allows for rounding in the curve. With the
/// second, even the slowest walk's steps are made up within a few millimetres.
constexpr float kFullContact = 0.999F;
constexpr float kLooseContact = 0.98F;

}  // namespace

void hold_foot(const PoseBatch& batch, const FootLock& lock, float seconds,
               const Matrix3x4* world_from_model, FootHold* holds, FootStance* stances) {
  const Joints joints{batch};
  const Lanes lanes = joints.lanes();
  Vec3 sole = joints.position(lock.sole, kModel);
  Vec3 ankle = joints.position(lock.leg.end, kModel);
  Vec3 knee = joints.position(lock.leg.middle, kModel);
  const Floats leg = length(knee - joints.position(lock.leg.root, kModel)) + length(ankle - knee);

  const std::size_t channel = channels_start(batch.skeleton->key) + lock.contact;
  const Floats contact = lanes.read([&](std::size_t lane) { return batch.poses[lane][channel]; });
  const Mask is_planted = contact > splat(0.5F);
  Mask is_held = both(is_planted, lanes.read(holds, &FootHold::is_planted) > splat(0));
  const Floats kept = splat(lock.release_seconds > 0
                                ? elementary::exp(-kTimeConstants * seconds / lock.release_seconds)
                                : 0);

  Axes world = lanes.read(world_from_model);
  InverseAxes to_model{world};
  Vec3 place = lanes.read(holds, &FootHold::place);
  Vec3 before = to_model(lanes.read(holds, &FootHold::offset));
  Vec3 to_place = to_model(place - world.origin) - sole;
  Direction offset = direction_of(perpendicular_part(select(is_held, to_place, before * kept),
                                                     splat(up_vector(batch.skeleton->key.up))));

  const Floats slack = leg * splat(kPartialHold);
  const Floats loosened =
      mul_add(max(min(length(before), offset.length) - slack, splat(0)), kept, slack);
  const Floats looseness =
      clamp((splat(kFullContact) - contact) * splat(1 / (kFullContact - kLooseContact)), splat(0),
            hn::IfThenElseZero(is_held, splat(1)));
  const Floats most = leg * splat(positive_part(lock.most_distance));
  const Floats distance =
      min(neg_mul_add(max(offset.length - loosened, splat(0)), looseness, offset.length), most);

  // No step leaves a foot a whole leg beyond its limit, so the character was put somewhere else.
  const Mask is_near = offset.length <= most + leg;
  is_held = both(is_held, is_near);
  Vec3 shift = select(is_near, offset.unit * distance, zero_vector());
  Vec3 in_world = transform_vector(world, shift);
  place = select(is_held, place + transform_vector(world, shift - to_place),
                 transform_vector(world, sole + shift) + world.origin);
  lanes.write(place, holds, &FootHold::place);
  lanes.write(in_world, holds, &FootHold::offset);
  lanes.write(hn::IfThenElseZero(is_planted, splat(1)),
              [&](std::size_t lane) -> float& { return holds[lane].is_planted; });
  lanes.write(select(distance > leg * splat(kReached), shift, zero_vector()), stances,
              &FootStance::shift);
  lanes.write(transform_point(world, ankle) + in_world, stances, &FootStance::ankle);
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(hold_foot);

void hold_foot(const PoseBatch& batch, const FootLock& lock, float seconds,
               const Matrix3x4* world_from_model, FootHold* holds, FootStance* stances) {
  HWY_DYNAMIC_DISPATCH(hold_foot)(batch, lock, seconds, world_from_model, holds, stances);
}

}  // namespace tendon::kernels
#endif
