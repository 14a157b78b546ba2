// Limbs of two bones, and the feet at their ends. Lanes are characters.

#include "base/axes.hpp"
#include "ik/solvers.hpp"
#include "kernels/solver_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ik/limb_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/joints-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

/// A limb as it lies, in the frame of its root.
struct Bones {
  Direction upper;
  Direction lower;
  Vec3 to_end;
};

HWY_INLINE Bones measure(const Joints& joints, const Limb& limb) {
  Vec3 upper = joints.position(limb.middle, limb.root);
  Vec3 to_end = joints.position(limb.end, limb.root);
  return {direction_of(upper), direction_of(to_end - upper), to_end};
}

/// What is asked of a limb, in the same frame.
struct Request {
  Direction target;
  Vec3 pole;  // Its direction, or zero.
  Floats weight;
  Floats pole_weight;  // Fades the twist towards the pole, which leaves the end where it is.
  Mask where;
  float softness;

  /// Which way to bend a limb that is straight.
  [[nodiscard]] HWY_INLINE Vec3 hint() const {
    return select(dot(pole, pole) > splat(0), pole, -target.unit);
  }

  /// Past `full * (1 - softness)`, the limb approaches its full length and never quite gets there.
  [[nodiscard]] HWY_INLINE Floats reach(Floats full) const {
    if (softness == 0) return target.length;
    const Floats range = full * splat(softness);
    const Floats excess = target.length - (full - range);
    return select(both(range > splat(0), excess > splat(0)),
                  neg_mul_add(range, decay(excess / range), full), target.length);
  }
};

/// What the middle joint does, seen from the frame that the root had.
struct Bend {
  Vec4 turn;
  Vec3 hinge;
  Vec3 to_end;  // Once it is fully bent.
  Floats full;  // The limb's length.
  Mask is_done;
};

// A straight limb has no plane of its own, so the pole or the target lends it one.
HWY_INLINE Vec3 hinge_of(const Vec3& upper, const Vec3& lower, const Vec3& hint) {
  constexpr float kLeastBend = 2e-5F;  // Radians. Less may be only rounding.
  Direction own = direction_of(cross(upper, perpendicular_part(lower, upper)), splat(kLeastBend));
  if (all(own.exists)) return own.unit;
  Vec3 along = select(dot(upper, upper) > splat(0), upper, lower);
  Direction lent = direction_of(cross(perpendicular_part(hint, along), along), splat(1e-6F));
  return select(own.exists, own.unit, unit_across(lent, along));
}

// The middle joint sets the reach, by the law of cosines. It is written with the room that is left
// to fold and to stretch, which keeps its precision at both ends.
HWY_INLINE Bend bend(Joints& joints, const Limb& limb, const Bones& bones, const Request& request,
                     Mask where) {
  const auto& [upper, lower, to_end] = bones;
  const Floats one = splat(1);
  const Floats full = upper.length + lower.length;
  const Floats per_full = one / full;
  const Floats least = hn::Abs(upper.length - lower.length) * per_full;
  const Floats reach = clamp(request.reach(full) * per_full, least, one);
  const Floats to_fold = (reach - least) * (reach + least);
  const Floats to_stretch = (one - reach) * (one + reach);
  const Floats per_room = one / (to_fold + to_stretch);
  Vec3 hinge = hinge_of(upper.unit, lower.unit, request.hint());
  Vec3 bent = mul_add(cross(hinge, upper.unit), root_of(to_fold * to_stretch) * splat(2),
                      upper.unit * (to_fold - to_stretch));
  const Mask can_bend = both(both(upper.exists, lower.exists), least < one);
  bent = select(can_bend, bent * per_room, lower.unit);
  Vec4 turn = part_of(twist_between(lower.unit, bent, hinge), request.weight);
  return {turn, hinge, mul_add(bent, lower.length, upper.unit * upper.length), full,
          joints.turn(limb.middle, turn, limb.root, where)};
}

/// Where a scale between the root and the middle joint changes angles.
HWY_INLINE Mask skewed_lanes(const Joints& joints, const Limb& limb) {
  constexpr float kRounding = 1e-5F;
  Mask skewed = no_lane();
  for (JointId joint = limb.middle; joint != limb.root;) {
    joint = joints.parent(joint);
    if (!joints.is_scaled(joint)) continue;
    Vec3 scale = joints.scale(joint);
    const Floats x = hn::Abs(scale.x);
    const Floats spread = hn::Abs(x - hn::Abs(scale.y)) + hn::Abs(x - hn::Abs(scale.z));
    skewed = hn::Or(skewed, spread > x * splat(kRounding));
  }
  return skewed;
}

// Under a non-uniform scale the lower bone changes its length as it turns, and its end goes round
// an ellipse. The angle is then found by halving, between straight and folded.
HWY_NOINLINE void bend_skewed(Joints& joints, const Limb& limb, const Bones& bones,
                              const Request& request, Mask where, Bend& result) {
  constexpr int kHalvings = 24;
  // In the middle joint's frame, bending is a plain turn.
  std::array seen{bones.upper.unit, request.hint()};
  joints.down(seen, 0, limb.root, limb.middle);
  Direction lower = direction_of(joints.position(limb.end, limb.middle));
  Vec3 ahead = direction_of(seen[0]).unit;
  ahead = select(bones.upper.exists, ahead, lower.unit);
  Vec3 hinge = hinge_of(ahead, lower.unit, direction_of(seen[1]).unit);
  Vec3 aside = cross(hinge, ahead);

  std::array ellipse{ahead * lower.length, aside * lower.length};
  joints.up(ellipse, 0, limb.middle, limb.root);
  Vec3 upper = bones.upper.unit * bones.upper.length;
  const Floats full = length(upper + ellipse[0]);
  const Floats wanted = request.reach(full);
  Floats angle = splat(kPi / 2);
  CosSin at{};
  Vec3 to_end{};
  for (int halving = 0; halving < kHalvings; ++halving) {
    at = cos_sin(angle);
    to_end = mul_add(ellipse[0], at.cos, mul_add(ellipse[1], at.sin, upper));
    const Floats step = splat(kPi / static_cast<float>(4 << halving));
    angle += select(length(to_end) > wanted, step, hn::Neg(step));
  }
  Vec4 own_turn = twist_between(lower.unit, mul_add(ahead, at.cos, aside * at.sin), hinge);
  Vec4 turn = rotation_between(bones.lower.unit, direction_of(to_end - upper).unit);
  Vec3 normal = unit_across(direction_of(cross(upper, ellipse[1])), bones.upper.unit);
  const Mask is_done = joints.turn(limb.middle, part_of(own_turn, request.weight), where);
  result = {select(where, part_of(turn, request.weight), result.turn),
            select(where, normal, result.hinge), select(where, to_end, result.to_end),
            select(where, full, result.full), hn::Or(is_done, result.is_done)};
}

struct Solution {
  Vec4 root_turn;  // Both in the frame that the root had.
  Vec4 middle_turn;
  Mask reached;
};

HWY_NOINLINE Solution solve(Joints& joints, const Limb& limb, const Bones& bones,
                            const Request& request) {
  const Mask skewed = both(request.where, skewed_lanes(joints, limb));
  Bend bent = bend(joints, limb, bones, request, without(request.where, skewed));
  if (any(skewed)) bend_skewed(joints, limb, bones, request, skewed, bent);

  // The root then points the limb at the target, and its plane at the pole. Folded flat, it has no
  // direction.
  const Vec3& ahead = request.target.unit;
  Direction end = direction_of(bent.to_end, bent.full * splat(1e-6F));
  Vec4 swing = rotation_between(end.unit, ahead);
  Vec3 side = cross(request.pole, ahead);
  if (const Mask twists = both(end.exists, dot(side, side) > splat(1e-12F)); any(twists)) {
    Vec4 twist = twist_between(rotate(swing, bent.hinge), side, ahead);
    swing = select(twists, compose(part_of(twist, request.pole_weight), swing), swing);
  }
  swing = part_of(swing, request.weight);
  const Mask is_done = both(bent.is_done, joints.turn(limb.root, swing, request.where));
  const Mask is_near = hn::Abs(end.length - request.target.length) <= bent.full * splat(kReached);
  return {swing, bent.turn, both(both(is_done, is_near), request.weight >= splat(1))};
}

// Turns the joint towards the rotation that `to_transform` would find in its model matrix: first
// its x axis, which a mirror negates, and then its y axis about that.
HWY_NOINLINE void orient(Joints& joints, JointId joint, const Vec4& rotation, Floats weight,
                         Mask where) {
  std::array axes{flip(rotate(rotation, splat({1, 0, 0})), joints.handedness(joint)),
                  rotate(rotation, splat({0, 1, 0}))};
  joints.down(axes, 0, kModel, joint);
  Vec3 scale = joints.scale(joint);
  Vec3 x = direction_of(flip(axes[0], scale.x)).unit;
  Vec3 y = direction_of(flip(axes[1], scale.y)).unit;
  Vec4 swing = rotation_between(splat({1, 0, 0}), x);
  Vec4 twist = twist_between(rotate(swing, splat({0, 1, 0})), y, x);
  joints.turn(joint, part_of(compose(twist, swing), weight), where);
}

HWY_INLINE Vec3 risen(const Vec3& ankle, const Bones& bones, const Vec3& up) {
  constexpr float kStraightest = 0.995F;  // A knee that locks straight pops.
  constexpr float kMostRise = 0.05F;      // Of the leg. Any more would show as floating.
  const Floats reach =
      max((bones.upper.length + bones.lower.length) * splat(kStraightest), length(bones.to_end));
  Vec3 aside = perpendicular_part(ankle, up);
  const Floats lack = hn::Neg(dot(ankle, up)) - root_of(reach * reach - dot(aside, aside));
  return mul_add(up, clamp(lack, splat(0), reach * splat(kMostRise)), ankle);
}

}  // namespace

LaneSet reach(const PoseBatch& batch, const Limb& limb, float softness, const LimbGoal* goals) {
  Joints joints{batch};
  const Lanes lanes = joints.lanes();
  const Floats weight = lanes.read(goals, &LimbGoal::weight);
  const Mask where = weight > splat(0);
  if (!any(where)) return 0;
  const Mask has_pole = lanes.read(goals, &LimbGoal::has_pole);
  std::array points{lanes.read(goals, &LimbGoal::target), lanes.read(goals, &LimbGoal::pole)};
  joints.down(points, points.size(), kModel, limb.root);
  Vec3 pole = select(has_pole, direction_of(points[1]).unit, zero_vector());
  const Mask reached = solve(joints, limb, measure(joints, limb),
                             {direction_of(points[0]), pole, weight, splat(1), where, softness})
                           .reached;
  if (const Mask grips = both(where, lanes.read(goals, &LimbGoal::has_end_rotation)); any(grips)) {
    Vec4 grip = lanes.read_quad([&](std::size_t lane) { return &goals[lane].end_rotation.x; });
    orient(joints, limb.end, grip, weight, grips);
  }
  return lanes.set_of(reached);
}

LaneSet bend_leg(const PoseBatch& batch, const Limb& leg, float weight, bool may_rise,
                 const LegGoal* goals) {
  Joints joints{batch};
  const Lanes lanes = joints.lanes();
  Vec3 level = splat(up_vector(batch.skeleton->key.up));
  std::array seen{lanes.read(goals, &LegGoal::shift), level, lanes.read(goals, &LegGoal::normal)};
  const Mask has_pole = lanes.read(goals, &LegGoal::has_pole);
  const Mask slopes = length(cross(seen[2], level)) > splat(0);
  const Mask where = hn::Or(hn::Or(has_pole, slopes), length(seen[0]) > splat(0));
  const Mask is_there = joints.is_active(leg.middle) ? hn::Not(where) : no_lane();
  if (!any(where)) return lanes.set_of(is_there);

  joints.down(std::span{seen}.first(any(slopes) ? 3 : 2), 0, kModel, leg.root);
  Vec3 up = direction_of(seen[1]).unit;
  Vec3 pole = zero_vector();
  if (any(has_pole)) {
    Vec3 place = lanes.read(goals, &LegGoal::pole);
    joints.down({&place, 1}, 1, kModel, leg.root);
    pole = select(has_pole, direction_of(place).unit, pole);
  }
  Bones bones = measure(joints, leg);
  Vec3 ankle = bones.to_end + seen[0];
  if (may_rise) ankle = risen(ankle, bones, up);
  Solution solution =
      solve(joints, leg, bones, {direction_of(ankle), pole, splat(1), splat(weight), where, 0});

  // The ankle undoes the knee's turn, and then tilts and undoes the hip's.
  Vec4 undo = conjugate(solution.middle_turn);
  if (any(slopes)) {
    Vec4 tilt = part_of(rotation_between(up, direction_of(seen[2]).unit), splat(weight));
    undo = select(slopes, compose(tilt, undo), undo);
  }
  joints.turn(leg.end, compose(conjugate(solution.root_turn), undo), leg.root, where);
  return lanes.set_of(hn::Or(is_there, solution.reached));
}

void lift(const PoseBatch& batch, JointId joint, const float* heights) {
  Joints joints{batch};
  const Floats height = joints.lanes().read([&](std::size_t lane) { return heights[lane]; });
  if (!all(height == splat(0)))
    joints.shift(joint, splat(up_vector(batch.skeleton->key.up)) * height);
}

void move(const PoseBatch& batch, JointId joint, const RigidMove* moves) {
  Joints joints{batch};
  const Lanes lanes = joints.lanes();
  Vec4 rotation = lanes.read_quad([&](std::size_t lane) { return &moves[lane].rotation.x; });
  joints.turn(joint, rotation, kModel, length(xyz(rotation)) > splat(0));
  joints.shift(joint, lanes.read(moves, &RigidMove::shift));
}

std::size_t solver_lanes() { return kWidth; }

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(reach);
HWY_EXPORT(bend_leg);
HWY_EXPORT(lift);
HWY_EXPORT(move);
HWY_EXPORT(solver_lanes);

std::size_t solver_lanes() { return HWY_DYNAMIC_DISPATCH(solver_lanes)(); }

LaneSet reach(const PoseBatch& batch, const Limb& limb, float softness, const LimbGoal* goals) {
  return HWY_DYNAMIC_DISPATCH(reach)(batch, limb, softness, goals);
}

LaneSet bend_leg(const PoseBatch& batch, const Limb& leg, float weight, bool may_rise,
                 const LegGoal* goals) {
  return HWY_DYNAMIC_DISPATCH(bend_leg)(batch, leg, weight, may_rise, goals);
}

void lift(const PoseBatch& batch, JointId joint, const float* heights) {
  HWY_DYNAMIC_DISPATCH(lift)(batch, joint, heights);
}

void move(const PoseBatch& batch, JointId joint, const RigidMove* moves) {
  HWY_DYNAMIC_DISPATCH(move)(batch, joint, moves);
}

}  // namespace tendon::kernels
#endif
