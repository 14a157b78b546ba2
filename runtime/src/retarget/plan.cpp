// In model space, a paired joint's rotation is `G * S * offset`: S is its source's, G turns the one
// model's axes to the other's, and `offset` is constant. Relative to the nearest paired joint above
// it G cancels, which leaves a turn of the source between two constants. A reflection acts on
// rotations as a half turn about its normal does, so a mirror needs only another G.

#include <algorithm>

#include "base/axes.hpp"
#include "body/body_space.hpp"
#include "core/access.hpp"
#include "retarget/pairs.hpp"
#include "tendon/retarget.hpp"

namespace tendon {

using namespace retarget;

namespace {

// Zeros where a scale of 0 leaves none.
glm::dmat3 inverse_or_zero(const glm::dmat3& matrix) {
  return std::abs(glm::determinant(matrix)) > 1e-60 ? glm::inverse(matrix) : glm::dmat3{0};
}

Pairs pair_references(const Pose& source, const Pose& target, std::span<const JointPair> overrides,
                      bool mirrors, Memory memory) {
  return pair_joints({ModelPose{source, memory}}, {ModelPose{target, memory}}, overrides, mirrors);
}

}  // namespace

class Retargeter::Planner {
 public:
  Planner(Retargeter& plan, const Pairs& pairs, Memory memory)
      : plan_{plan},
        source_skeleton_{plan.source_.skeleton()},
        skeleton_{plan.target_.skeleton()},
        pairs_{pairs},
        source_pose_{plan.source_, memory},
        target_pose_{plan.target_, memory},
        source_{source_pose_, plan.mirrors_ ? pairs_.target : pairs_.source},
        target_{target_pose_, pairs_.target},
        half_turn_{plan.mirrors_ ? glm::dquat{0, kLeftward} : kNoTurn},
        reflection_{glm::mat3_cast(half_turn_) * (plan.mirrors_ ? -1.0 : 1.0)},
        joints_(skeleton_.joint_count(), memory) {}

  void plan() {
    for (JointId joint = 0; joint < joints_.size(); ++joint) {
      if (!continues_source(joint) || !skeleton_.parent(joint)) continue;
      Joint& parent = joints_[*skeleton_.parent(joint)];
      parent.child = joint;
      ++parent.child_count;
    }
    scale_ = measure_scale();
    plan_.target_from_source_ =
        glm::mat3_cast(target_.model_from_body()) * reflection_ * source_.axes(kNoJoint) * scale_;
    if (have_legs() && !plan_.mirrors_ && is_paired(kHips)) plan_stride();
    if (!plan_.mirrors_) plan_pins();
    const Joint model{.offset = source_.model_from_body() *
                                glm::conjugate(target_.model_from_body() * half_turn_)};
    for (JointId joint = 0; joint < joints_.size(); ++joint) {
      const std::optional<JointId> parent = skeleton_.parent(joint);
      plan_joint(joint, parent ? joints_[*parent] : model);
    }
    plan_twists();
  }

 private:
  struct Joint {
    glm::dquat offset = kNoTurn;
    glm::dquat alignment = kNoTurn;  // In body space, from its reference pose to the source's.
    JointId leader = kNoJoint;       // The source of the nearest paired joint at or above it.
    JointId child = kNoJoint;        // One of those that continue the source.
    std::size_t child_count = 0;
  };

  [[nodiscard]] bool have_legs() const {
    return source_.leg_length() > 0 && target_.leg_length() > 0;
  }

  [[nodiscard]] bool is_paired(std::size_t role) const {
    return pairs_.source.has(role) && pairs_.target.has(role) &&
           pairs_.source_of[pairs_.target.joints[role]] == pairs_.source.joints[role];
  }

  /// Whether the joint and its parent follow a joint and its parent.
  [[nodiscard]] bool continues_source(JointId joint) const {
    const JointId source = pairs_.source_of[joint];
    const JointId parent = parent_of(skeleton_, joint);
    if (source == kNoJoint) return false;
    const JointId above = parent_of(source_skeleton_, source);
    return parent == kNoJoint ? above == kNoJoint
                              : above != kNoJoint && pairs_.source_of[parent] == above;
  }

  [[nodiscard]] glm::dvec3 target_bone(JointId from, JointId to) const {
    return target_.position(to) - target_.position(from);
  }

  [[nodiscard]] glm::dvec3 source_bone(JointId from, JointId to) const {
    return reflection_ *
           (source_.position(pairs_.source_of[to]) - source_.position(pairs_.source_of[from]));
  }

  [[nodiscard]] double measure_scale() const {
    double source = source_.leg_length();
    double target = target_.leg_length();
    if (!have_legs()) source = target = 0;
    for (JointId joint = 0; joint < joints_.size() && !have_legs(); ++joint) {
      const JointId parent = parent_of(skeleton_, joint);
      if (parent == kNoJoint || !continues_source(joint)) continue;
      source += glm::length(source_bone(parent, joint));
      target += glm::length(target_bone(parent, joint));
    }
    const bool is_known = !plan_.mirrors_ && source > 0 && target > 0;
    return is_known ? std::clamp(target / source, 1e-9, 1e9) : 1;
  }

  void plan_stride() {
    const double lift = target_.ankle_height() - scale_ * source_.ankle_height();
    plan_.stride_ = Stride{{pairs_.source.joints[kHips], source_.between_legs()},
                           {pairs_.target.joints[kHips], target_.between_legs()},
                           target_.model_from_body() * kUpward * lift};
  }

  /// Whether a hand or a foot hangs from something other than its limb.
  [[nodiscard]] bool is_detached(std::size_t role) const {
    const auto& joints = pairs_.target.joints;
    return is_paired(role) && is_paired(role - 1) && is_paired(role - 2) &&
           common_ancestor(skeleton_, joints[role], joints[role - 1]) != joints[role - 1];
  }

  void plan_pins() {
    for (const std::size_t role : {role_of(kLeft, kFoot), role_of(kRight, kFoot),
                                   role_of(kLeft, kHand), role_of(kRight, kHand)}) {
      if (!is_detached(role)) continue;
      const JointId joint = pairs_.target.joints[role];
      const JointId limb = pairs_.target.joints[role - 1];
      plan_.pins_.push_back(
          {joint, {limb, inverse_or_zero(target_.axes(limb)) * target_bone(limb, joint)}});
    }
  }

  /// Adds to `turn` the least that points the bone between two joints as the source's points.
  [[nodiscard]] glm::dquat swing(const glm::dquat& turn, JointId from, JointId to) const {
    const glm::dvec3 target = target_bone(from, to);
    const glm::dvec3 source = source_bone(from, to);
    // A bone of no length has only rounding for a direction.
    const bool has_length = glm::length(target) > 1e-5 * glm::length(target_.position(to)) &&
                            glm::length(source) * scale_ > 1e-3 * glm::length(target);
    return has_length ? rotation_between(turn * target, source) * turn : turn;
  }

  /// Adds a turn about `axis` that lines up the way from one role to another.
  [[nodiscard]] glm::dquat twist(const glm::dquat& turn, const glm::dvec3& axis,
                                 std::size_t from_role, std::size_t to_role) const {
    if (!is_paired(from_role) || !is_paired(to_role)) return turn;
    const JointId from = pairs_.target.joints[from_role];
    const JointId to = pairs_.target.joints[to_role];
    return twist_between(turn * target_bone(from, to), source_bone(from, to), axis) * turn;
  }

  // The slope from ankle to toe is anatomy, not pose, so feet are aligned by their soles.
  [[nodiscard]] glm::dquat align_foot(Side side) const {
    const Side source_side = plan_.mirrors_ ? static_cast<Side>(kRight - side) : side;
    const glm::dquat roll =
        half_turn_ * source_.foot_roll(source_side) * glm::conjugate(half_turn_);
    return twist(roll * glm::conjugate(target_.foot_roll(side)), roll * kUpward,
                 role_of(side, kFoot), role_of(side, kToe));
  }

  [[nodiscard]] glm::dquat align_hand(Side side, glm::dquat inherited) const {
    const JointId hand = pairs_.target.joints[role_of(side, kHand)];
    if (is_detached(role_of(side, kHand))) {
      const JointId shoulder = pairs_.target.joints[role_of(side, kUpperArm)];
      const JointId elbow = pairs_.target.joints[role_of(side, kForearm)];
      inherited = swing(swing(kNoTurn, shoulder, elbow), elbow, hand);
    }
    if (!is_paired(role_of(side, kMiddleFinger))) return inherited;
    const JointId knuckle = pairs_.target.joints[role_of(side, kMiddleFinger)];
    return twist(swing(inherited, hand, knuckle), unit_or(source_bone(hand, knuckle), kLeftward),
                 role_of(side, kIndex), role_of(side, kPinky));
  }

  // Likewise the curve of a spine and the slope of a clavicle are left as they are.
  [[nodiscard]] glm::dquat align(JointId joint, const Joint& parent) const {
    if (!have_legs()) {
      const bool is_bone = joints_[joint].child_count == 1 && parent.leader != kNoJoint;
      if (is_bone) return swing(parent.alignment, joint, joints_[joint].child);
    }
    const std::size_t role = pairs_.target.role_played_by(joint);
    if (role >= kHips || !is_paired(role)) return parent.alignment;
    const auto side = static_cast<Side>(role / kBones);
    const std::size_t bone = role % kBones;
    if (bone == kFoot && have_legs()) return align_foot(side);
    if (bone == kHand) return align_hand(side, parent.alignment);
    const bool leads_on = bone >= kThumb ? (bone - kThumb + 1) % kFingerBones != 0
                                         : bone != kToe && bone != kClavicle;
    if (!leads_on || !is_paired(role + 1)) return parent.alignment;
    return swing(parent.alignment, joint, pairs_.target.joints[role + 1]);
  }

  void plan_joint(JointId id, const Joint& parent) {
    Joint& joint = joints_[id];
    const JointId source = pairs_.source_of[id];
    if (source == kNoJoint) {
      joint = {parent.offset * glm::dquat{plan_.target_.local(id).rotation}, parent.alignment,
               parent.leader};
      plan_.before_.set_local(id, {});
      plan_.after_.set_local(id, {});
      return;
    }
    const auto twist = std::ranges::find(pairs_.twists, id, &TwistJoint::joint);
    const bool is_twist = twist != pairs_.twists.end();
    joint.alignment = align(is_twist ? pairs_.target.joints[twist->role] : id, parent);
    joint.leader = source;
    joint.offset = glm::conjugate(half_turn_ * source_.rotation(source)) * joint.alignment *
                   target_.rotation(id);
    plan_.before_.set_local(id, {.rotation = glm::quat{glm::conjugate(parent.offset)}});
    plan_.after_.set_local(id, {.rotation = glm::quat{joint.offset}});
    plan_.links_.push_back({id, source, parent.leader});
    if (takes_slide(id, parent)) plan_slide(id, parent);
  }

  // A joint's translation means the same in both skeletons only if it is within the same bone.
  [[nodiscard]] bool takes_slide(JointId id, const Joint& parent) const {
    if (parent.leader == kNoJoint || continues_source(id)) return true;
    const JointId source = pairs_.source_of[id];
    return pairs_.is_body[id] && source != parent.leader &&
           is_at_or_below(source_skeleton_, source, parent.leader);
  }

  void plan_slide(JointId id, const Joint& parent) {
    const JointId source = pairs_.source_of[id];
    const glm::dmat3 target_axes =
        glm::mat3_cast(parent.alignment) * target_.axes(parent_of(skeleton_, id));
    const glm::dmat3 source_axes = reflection_ * source_.axes(parent_of(source_skeleton_, source));
    // Each axis takes the scale of those that lie along it.
    const glm::dmat3 cosines = glm::mat3_cast(glm::conjugate(joints_[id].offset));
    plan_.slides_.push_back({id, source, inverse_or_zero(target_axes) * source_axes * scale_,
                             glm::matrixCompMult(cosines, cosines)});
  }

  void plan_twists() {
    for (auto first = pairs_.twists.begin(); first != pairs_.twists.end();) {
      const auto last = std::find_if(first, pairs_.twists.end(), [&](const TwistJoint& twist) {
        return twist.role != first->role;
      });
      plan_twists_of_bone({first, last});
      first = last;
    }
  }

  // Towards the wrist, a forearm takes more and more of the hand's twist. An upper arm has all of
  // its own already, and gives more and more of it back towards the shoulder. Legs do likewise.
  void plan_twists_of_bone(std::span<const TwistJoint> twists) {
    const std::size_t role = twists.front().role;
    const JointId start = pairs_.target.joints[role];
    const JointId end = pairs_.target.joints[role + 1];
    const bool is_upper = std::ranges::count(kLimbTops, role % kBones) > 0;
    const bool is_cut = std::ranges::any_of(twists, &TwistJoint::is_inline);
    const auto share_of = [&](JointId joint) {
      const auto twist = std::ranges::find(twists, joint, &TwistJoint::joint);
      if (twist != twists.end()) return twist->along - (is_upper ? 1 : 0);
      return joint == start && is_upper && is_cut ? -1.0 : 0.0;
    };
    const glm::dvec3 axis = unit_or(target_bone(start, end), kLeftward);
    const auto axis_in = [&](JointId joint) {
      return glm::vec3{joint == kNoJoint ? axis : glm::conjugate(target_.rotation(joint)) * axis};
    };
    const JointId driver = is_upper ? start : end;
    const auto add = [&](JointId joint) {
      const JointId parent = parent_of(skeleton_, joint);
      plan_.twists_.push_back({joint, driver, axis_in(driver), axis_in(joint), axis_in(parent),
                               static_cast<float>(share_of(joint)),
                               static_cast<float>(share_of(parent))});
    };
    if (share_of(start) != 0) add(start);
    for (const TwistJoint& twist : twists) add(twist.joint);
    if (is_cut) add(end);
  }

  Retargeter& plan_;
  Skeleton source_skeleton_;
  Skeleton skeleton_;  // The target's.
  const Pairs& pairs_;
  ModelPose source_pose_;
  ModelPose target_pose_;
  BodySpace source_;
  BodySpace target_;
  glm::dquat half_turn_;   // What a mirror does to rotations in body space,
  glm::dmat3 reflection_;  // and to vectors.
  std::pmr::vector<Joint> joints_;
  double scale_ = 1;
};

Retargeter::Retargeter(const Pose& source, const Pose& target, const Pairs& pairs,
                       std::pmr::memory_resource* memory)
    : source_{source.skeleton(), memory},
      target_{target.skeleton(), memory},
      before_{target.skeleton(), memory},
      after_{target.skeleton(), memory},
      links_{memory},
      slides_{memory},
      twists_{memory},
      channels_{pair_channels(source.skeleton(), target.skeleton(), pairs.mirrors, memory)},
      pins_{memory},
      mirrors_{pairs.mirrors} {
  source_ = source;
  target_ = target;
  Planner{*this, pairs, memory}.plan();
}

Retargeter::Retargeter(const Pose& source_reference, const Pose& target_reference,
                       std::span<const JointPair> overrides, std::pmr::memory_resource* memory)
    : Retargeter{source_reference, target_reference,
                 pair_references(source_reference, target_reference, overrides, false, memory),
                 memory} {}

Retargeter::Retargeter(const Skeleton& source, const Skeleton& target,
                       std::span<const JointPair> overrides, std::pmr::memory_resource* memory)
    : Retargeter{Pose{source, memory}, Pose{target, memory}, overrides, memory} {}

Retargeter Retargeter::mirror(const Pose& reference, std::span<const JointPair> overrides,
                              std::pmr::memory_resource* memory) {
  return {reference, reference, pair_references(reference, reference, overrides, true, memory),
          memory};
}

Retargeter Retargeter::mirror(const Skeleton& skeleton, std::span<const JointPair> overrides,
                              std::pmr::memory_resource* memory) {
  return mirror(Pose{skeleton, memory}, overrides, memory);
}

Retargeter retarget::make_retargeter(const Pose& source_reference, const Pose& target_reference,
                                     const Pairs& pairs, Memory memory) {
  return detail::Access::make<Retargeter>(source_reference, target_reference, pairs, memory);
}

}  // namespace tendon
