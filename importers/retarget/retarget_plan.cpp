#include "retarget/retarget_plan.hpp"

#include <algorithm>

#include "body/posing.hpp"

namespace tendon::importers::retargeting {

RetargetPlan::RetargetPlan(Figure from, Figure to, const Scene& target_scene,
                           std::vector<JointPair> given, std::vector<bool> still)
    : source{std::move(from)},
      target{std::move(to)},
      overrides{std::move(given)},
      still_{std::move(still)} {
  const bool mirrors = source.rig == target.rig;
  const bool are_animals = source.kind == FigureKind::kQuadruped && target.kind == source.kind;
  if (are_animals && !mirrors) {
    pairs = quadrupeds_.emplace(source, target, overrides).pairs();
  } else if (are_animals) {
    pair_mirrored_quadruped();
  } else {
    pairs = pair_joints({in_model_space(source.reference), source.roles},
                        {in_model_space(target.reference), target.roles}, overrides, mirrors);
    if (!mirrors) pair_skin_spine();
  }
  if (!quadrupeds_) {
    Pairs moving = pairs;
    for (JointId& joint : moving.source_of) {
      if (is_still(joint)) joint = kNoJoint;
    }
    retargeter_ = make_retargeter(source.reference, target.reference, moving,
                                  std::pmr::get_default_resource());
  }
  attachments = {target_scene, target, pairs, overrides};
}

// The analysis pairs the legs, whatever their names. The hind ones also show the mirror's plane.
void RetargetPlan::pair_mirrored_quadruped() {
  std::vector<JointPair> given = overrides;
  for (std::size_t first = 0; first < target.legs.size(); first += 2) {
    const Leg& left = target.legs[first];
    const Leg& right = target.legs[first + 1];
    const auto pair_down = [&](JointId a, JointId b) { given.push_back({a, b}); };
    for (std::size_t i = 0; i < std::min(left.bones.size(), right.bones.size()); ++i)
      pair_down(left.bones[i], right.bones[i]);
    if (left.foot != kNoJoint && right.foot != kNoJoint) pair_down(left.foot, right.foot);
    pair_down(left.sole, right.sole);
    const Skeleton& skeleton = target.rig->skeleton();
    const JointId fork = common_ancestor(skeleton, left.bones[0], right.bones[0]);
    const Chain to_left = chain_below(skeleton, fork, left.bones[0]);
    const Chain to_right = chain_below(skeleton, fork, right.bones[0]);
    for (std::size_t i = 0; i < std::min(to_left.size(), to_right.size()); ++i)
      pair_down(to_left[i], to_right[i]);
  }
  Humanoid sides;
  for (const Side side : {kLeft, kRight})
    sides.joints[role_of(side, kThigh)] = target.legs[side].bones[0];
  const ModelPose reference = in_model_space(target.reference);
  pairs = pair_joints({reference, sides}, {reference, sides}, given, true);
}

// Rigify's second spine follows the source's whole trunk, and is held to the hips.
void RetargetPlan::pair_skin_spine() {
  if (target.skin_spine.empty() || !is_paired(kHips) || source.head == kNoJoint) return;
  Chain trunk = source.skin_spine;
  if (trunk.empty()) {
    trunk = source.spine;
    trunk.insert(trunk.end(), source.neck.begin(), source.neck.end());
    trunk.push_back(source.head);
  }
  const ModelPose reference = in_model_space(target.reference);
  for (const ChainLink& link :
       link_chains(in_model_space(source.reference), trunk, reference, target.skin_spine)) {
    if (std::ranges::count(overrides, link.target, &JointPair::target) != 0) continue;
    // Only the head takes the head's turn.
    pairs.source_of[link.target] =
        link.nearest() == source.head && link.target != target.head ? link.from : link.nearest();
    pairs.is_body[link.target] = true;
  }
  skin_spine_start_ =
      point_of(reference, pairs.target.joints[kHips], reference.at(target.skin_spine[0]));
}

glm::dvec3 RetargetPlan::carry(const glm::dvec3& vector) const {
  if (retargeter_) return retargeter_->apply(RootMotion{vector}).translation;
  return quadrupeds_ ? quadrupeds_->carry(vector) : vector;
}

glm::dvec3 RetargetPlan::carry_point(const glm::dvec3& point) const {
  return carry(point - source.up() * source.ground) + target.up() * target.ground;
}

Pose RetargetPlan::retarget(const Pose& pose) const {
  if (quadrupeds_) {
    Pose result = quadrupeds_->apply(pose);
    shift_body(result, target, target.up() * target.ground);
    return result;
  }
  Pose result{target.rig->skeleton()};
  if (retargeter_) retargeter_->apply(pose, result);
  if (pairs_legs()) shift_body(result, target, carry_point({}));
  return result;
}

void RetargetPlan::finish(Pose& pose) const {
  if (skin_spine_start_) {
    const JointId start = target.skin_spine[0];
    shift_joint(pose, start, position_of(pose, *skin_spine_start_) - position_of(pose, {start}));
  }
  attachments.apply(pose);
}

bool RetargetPlan::is_paired(std::size_t role) const {
  return pairs.source.has(role) && pairs.target.has(role) && !is_still(pairs.source.joints[role]) &&
         pairs.source_of[pairs.target.joints[role]] == pairs.source.joints[role];
}

bool RetargetPlan::pairs_legs() const {
  if (pairs.mirrors || !(source.leg_length() > 0) || !(target.leg_length() > 0)) return false;
  if (quadrupeds_) return true;
  const auto follows = [&](JointId own, JointId theirs) { return pairs.source_of[own] == theirs; };
  return source.legs.size() == 2 && target.legs.size() == 2 && target.hips != kNoJoint &&
         is_paired(kHips) && std::ranges::all_of(std::array{kLeft, kRight}, [&](Side side) {
           return std::ranges::equal(target.legs[side].bones, source.legs[side].bones, follows) &&
                  follows(target.legs[side].foot, source.legs[side].foot);
         });
}

}  // namespace tendon::importers::retargeting
