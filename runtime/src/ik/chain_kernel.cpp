// Cyclic coordinate descent: from the tip up, each joint turns the end towards the target, within
// its limits. Alone, that curls the tip and crawls when the chain is nearly straight. So the first
// passes are gentle, which spreads the bend, and each joint aims not at the target itself but at
// the place from which the top joint's swing will bring the end there. Lanes are characters.

#include "base/weights.hpp"
#include "ik/solvers.hpp"
#include "kernels/solver_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ik/chain_kernel.cpp"
#include <hwy/foreach_target.h>

#include "ik/hinge-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

constexpr float kChainReached = 1e-3F;  // Of the chain's length.

/// The direction that `end` must be turned to, about the origin, to be as far from `top` as the
/// target is.
HWY_INLINE Vec3 at_reach(const Direction& end, const Vec3& top, const Vec3& target) {
  Direction to_top = direction_of(top);
  Vec3 to_target = direction_of(target).unit;
  Vec3 reach = target - top;
  const Floats squares = mul_add(end.length, end.length, dot(top, top)) - dot(reach, reach);
  const Floats cos = clamp(squares / (splat(2) * end.length * to_top.length), splat(-1), splat(1));
  Direction own = direction_of(perpendicular_part(end.unit, to_top.unit), splat(1e-5F));
  Vec3 aside = own.unit;
  if (!all(own.exists)) {
    Direction lent = direction_of(perpendicular_part(to_target, to_top.unit), splat(1e-5F));
    aside = select(own.exists, aside, unit_across(lent, to_top.unit));
  }
  return select(both(end.exists, to_top.exists),
                mul_add(to_top.unit, cos, aside * root_of(neg_mul_add(cos, cos, splat(1)))),
                to_target);
}

class ChainSolver {
 public:
  ChainSolver(const PoseBatch& batch, const ChainIk& ik)
      : ik_{ik}, rest_pose_{rest_of(batch)}, joints_{batch}, rest_{rest_pose_} {}

  LaneSet run(const Goal* goals) {
    const Lanes lanes = joints_.lanes();
    Vec3 target = lanes.read(goals, &Goal::target);
    const Floats weight = lanes.read(goals, &Goal::weight);
    const Floats near = chain_length() * splat(kChainReached);
    Vec3 end = joints_.position(ik_.end, kModel);
    Vec3 goal = select(weight < splat(1), mix(end, target, weight), target);
    const auto links = static_cast<float>(ik_.chain.size());
    Mask moving = weight > splat(0);
    for (int pass = 0; pass < ik_.most_passes && any(moving); ++pass) {
      // If the top joint is at a limit, its swing cannot be counted on.
      const bool counts_on_swing = pass % 2 == 0 && pass < ik_.most_passes / 2;
      sweep(goal, std::min(1.0F, static_cast<float>(pass + 1) * 1.5F / links), counts_on_swing,
            moving);
      end = joints_.position(ik_.end, kModel);
      moving = both(moving, length(end - goal) > near);
    }
    return lanes.set_of(length(end - target) <= near);
  }

 private:
  [[nodiscard]] Floats chain_length() const {
    Floats sum = splat(0);
    Vec3 below = joints_.position(ik_.end, kModel);
    for (auto link = ik_.chain.rbegin(); link != ik_.chain.rend(); ++link) {
      Vec3 own = joints_.position(link->joint, kModel);
      sum += length(own - below);
      below = own;
    }
    return sum;
  }

  void sweep(const Vec3& target, float share, bool counts_on_swing, Mask where) {
    const JointId last = ik_.chain.back().joint;
    // These are in the frame of the joint whose turn it is. The end turns with that joint.
    std::array fixed{target, joints_.position(ik_.chain[0].joint, kModel)};
    joints_.down(fixed, fixed.size(), kModel, last);
    Vec3 end = joints_.position(ik_.end, last);
    for (std::size_t index = ik_.chain.size(); index-- > 0;) {
      const ChainLink& link = ik_.chain[index];
      Direction to_end = direction_of(end);
      Vec3 goal = index > 0 && counts_on_swing ? at_reach(to_end, fixed[1], fixed[0])
                                               : direction_of(fixed[0]).unit;
      const JointId above = ik_.chain[index > 0 ? index - 1 : 0].joint;
      joints_.up(fixed, fixed.size(), link.joint, above);
      joints_.set_rotation(link.joint,
                           turned(link, to_end.unit, goal, splat(index > 0 ? share : 1)), where);
      joints_.up({&end, 1}, 1, link.joint, above);
    }
  }

  /// The joint's rotation after a share of the turn from one direction to the other.
  [[nodiscard]] Vec4 turned(const ChainLink& link, const Vec3& from, const Vec3& to,
                            Floats share) const {
    Vec4 rest = rest_.local(link.joint).rotation;
    Vec4 now = compose(conjugate(rest), joints_.local(link.joint).rotation);
    if (!link.hinge) {
      Vec4 wanted = compose(now, part_of(rotation_between(from, to), share));
      if (link.max_angle < kPi) {
        const Floats angle = max(angle_of(wanted), splat(kShortest));
        wanted = part_of(wanted, splat(positive_part(link.max_angle)) / angle);
      }
      return compose(rest, wanted);
    }
    Vec3 hinge = hinge_in_frame(rest_, link.joint, *link.hinge);
    const auto about_hinge = [&](const Vec4& q) TENDON_LAMBDA {
      return atan2(flip(dot(xyz(q), hinge), q.w), hn::Abs(q.w)) * splat(2);
    };
    const auto limit_at = [](float angle)
                              TENDON_LAMBDA { return splat(std::clamp(angle, -2 * kPi, 2 * kPi)); };
    const Floats wanted =
        mul_add(about_hinge(twist_between(from, to, hinge)), share, about_hinge(now));
    return compose(
        rest, angle_axis(clamp(wanted, limit_at(link.min_angle), limit_at(link.max_angle)), hinge));
  }

  const ChainIk& ik_;
  PoseBatch rest_pose_;
  Joints joints_;
  Joints rest_;
};

}  // namespace

LaneSet bend_chain(const PoseBatch& batch, const ChainIk& ik, const Goal* goals) {
  return ChainSolver{batch, ik}.run(goals);
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(bend_chain);

LaneSet bend_chain(const PoseBatch& batch, const ChainIk& ik, const Goal* goals) {
  return HWY_DYNAMIC_DISPATCH(bend_chain)(batch, ik, goals);
}

}  // namespace tendon::kernels
#endif
