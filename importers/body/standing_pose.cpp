// The average of a motion is near a standing pose, but it has the performer's stoop and the turn of
// their head in it, which must not be taken for neutral. So it serves only to show which of a
// joint's axes goes where. The bones' own directions then make the pose exact, and the hinges of
// knees and elbows and the soles of planted feet supply what they leave open.

#include "body/standing_pose.hpp"

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "tendon/palette.hpp"

namespace tendon::importers::retargeting {
namespace {

template <class Glimpses>
glm::quat average_rotation(const Glimpses& glimpses, JointId joint) {
  glm::dquat sum{0, 0, 0, 0};
  for (const Glimpse& glimpse : glimpses) {
    const glm::dquat rotation{glimpse.pose.local(joint).rotation};
    sum += glm::dot(sum, rotation) < 0 ? -rotation : rotation;
  }
  return glm::quat{glm::normalize(sum)};
}

void set_local_rotation(Pose& pose, JointId joint, const glm::quat& rotation) {
  Transform local = pose.local(joint);
  local.rotation = rotation;
  pose.set_local(joint, local);
}

class Straightener {
 public:
  Straightener(const Humanoid& humanoid, std::span<const Glimpse> glimpses)
      : humanoid_{humanoid},
        glimpses_{glimpses},
        pose_{average_pose(glimpses)},
        up_{up_vector(pose_.skeleton().up())},
        forward_{glm::cross(kLeftward, up_)},
        leg_{leg_length(glimpses[0].stance, humanoid)} {}

  Pose straighten() && {
    restore_rest_rotations();
    straighten_trunk();
    level_clavicles();
    for (const Side side : {kLeft, kRight}) {
      straighten_limb(side, kThigh, -up_, -forward_);
      flatten_foot(side);
      if (!humanoid_.has_limbs(kUpperArm)) continue;
      const glm::dvec3 outward = side == kLeft ? kLeftward : -kLeftward;
      straighten_limb(side, kUpperArm, outward, forward_);
      continue_bone(humanoid_.at(side, kHand), humanoid_.at(side, kForearm), outward);
    }
    put_on_ground();
    return std::move(pose_);
  }

 private:
  using Glimpses = std::vector<std::reference_wrapper<const Glimpse>>;

  [[nodiscard]] glm::dvec3 at(JointId joint) const {
    return model_from_joint(pose_, joint).translation();
  }

  [[nodiscard]] glm::dvec3 between_sides(Bone bone) const {
    return at(humanoid_.at(kLeft, bone)) - at(humanoid_.at(kRight, bone));
  }

  void turn(JointId joint, const glm::dquat& rotation) {
    set_model_rotation(pose_, joint, rotation * model_rotation(pose_, joint));
  }

  /// Of the joint's own axes, the one that is nearest to a direction.
  [[nodiscard]] glm::dvec3 own_axis(JointId joint, const glm::dvec3& direction) const {
    const glm::dquat rotation = model_rotation(pose_, joint);
    return rotation * nearest_axis(glm::conjugate(rotation) * direction);
  }

  /// That axis, if it is so near that the direction was meant to be along it.
  [[nodiscard]] glm::dvec3 snapped(JointId joint, const glm::dvec3& direction) const {
    constexpr double kNear = 0.9;  // The cosine of 26 degrees.
    const glm::dvec3 axis = own_axis(joint, direction);
    return glm::dot(axis, direction) > kNear * glm::length(direction) ? axis : direction;
  }

  // What carries the figure about says nothing of its posture, and fingers have no use for it.
  void restore_rest_rotations() {
    const Skeleton& skeleton = pose_.skeleton();
    const auto restore = [&](JointId joint) {
      if (joint != kNoJoint) set_local_rotation(pose_, joint, skeleton.rest(joint).rotation);
    };
    JointId joint = humanoid_.joints[kHips];
    while ((joint = parent_of(skeleton, joint)) != kNoJoint) restore(joint);
    for (const Side side : {kLeft, kRight}) {
      for (std::size_t bone = kThumb; bone < kBones; ++bone) {
        if ((bone - kThumb) % kFingerBones != 0) restore(humanoid_.at(side, bone));
      }
    }
  }

  // Rigs twist one bone from the next by whole quarter turns, if at all.
  void square_up(JointId joint, JointId above, const glm::dvec3& direction) {
    const glm::dquat rotation = model_rotation(pose_, joint);
    const glm::dvec3 slopes = glm::abs(glm::conjugate(rotation) * direction);
    const int flattest = slopes.x <= slopes.y && slopes.x <= slopes.z ? 0
                         : slopes.y <= slopes.z                       ? 1
                                                                      : 2;
    const glm::dvec3 axis = rotation * glm::dmat3{1}[flattest];
    turn(joint, twist_between(axis, own_axis(above, axis), direction));
  }

  // For a head or a hand, which has no bone of its own to point.
  void continue_bone(JointId joint, JointId above, const glm::dvec3& direction) {
    turn(joint, rotation_between(own_axis(joint, direction), direction));
    square_up(joint, above, direction);
  }

  void straighten_trunk() {
    constexpr double kShortestBone = 0.04;  // In legs. A shorter one may point anywhere.
    const JointId hips = humanoid_.joints[kHips];
    const JointId top = top_of_trunk(humanoid_);
    const JointId chest = humanoid_.has(kChest) ? humanoid_.joints[kChest] : top;
    turn(hips, rotation_between(snapped(hips, at(chest) - middle(kThigh)), up_));
    turn(hips, twist_between(snapped(hips, between_sides(kThigh)), kLeftward, up_));

    const auto spine = chain_between(pose_.skeleton(), hips, top, std::pmr::get_default_resource());
    JointId above = hips;
    for (auto joint = spine.begin(); joint != spine.end(); above = *joint++) {
      const auto next = std::find_if(joint + 1, spine.end(), [&](JointId later) {
        return glm::distance(at(later), at(*joint)) > kShortestBone * leg_;
      });
      if (next == spine.end()) {
        continue_bone(*joint, above, up_);
        continue;
      }
      turn(*joint, rotation_between(snapped(*joint, at(*next) - at(*joint)), up_));
      square_up(*joint, above, up_);
    }
  }

  // Their slope is anatomy, so they keep their average, made the same on both sides.
  void level_clavicles() {
    if (!humanoid_.has_both(kClavicle) || !humanoid_.has_both(kUpperArm)) return;
    const auto bone = [&](Side side) {
      return at(humanoid_.at(side, kUpperArm)) - at(humanoid_.at(side, kClavicle));
    };
    const glm::dvec3 mirror{-1, 1, 1};
    const glm::dvec3 left = bone(kLeft) + bone(kRight) * mirror;
    turn(humanoid_.at(kLeft, kClavicle), rotation_between(bone(kLeft), left));
    turn(humanoid_.at(kRight, kClavicle), rotation_between(bone(kRight), left * mirror));
  }

  /// In the space of the limb's top joint, the axis that it bends about, if it ever does.
  [[nodiscard]] std::optional<glm::dvec3> hinge_of(Side side, Bone top) const {
    constexpr double kLeastBend = 0.3;  // A sine. A straighter limb may be bent the wrong way.
    glm::dvec3 sum{0};
    for (const Glimpse& glimpse : glimpses_) {
      const auto bone = [&](std::size_t from) {
        const Stance& stance = glimpse.stance;
        return unit_or(
            stance.at(humanoid_.at(side, from + 1)) - stance.at(humanoid_.at(side, from)), {});
      };
      const glm::dvec3 axis = glm::cross(bone(top), bone(top + 1));
      if (glm::length(axis) < kLeastBend) continue;
      sum += glm::conjugate(glimpse.stance.rotation(humanoid_.at(side, top))) * axis;
    }
    return sum == glm::dvec3{0} ? std::nullopt : std::optional{sum};
  }

  /// `bend` is where the end of the limb goes when it bends.
  void straighten_limb(Side side, Bone bone, const glm::dvec3& direction, const glm::dvec3& bend) {
    const JointId top = humanoid_.at(side, bone);
    const JointId middle = humanoid_.at(side, bone + 1);
    const JointId end = humanoid_.at(side, bone + 2);
    // A hand or a foot need not hang from its limb, and so may have been left behind.
    const Stance& seen = glimpses_[0].stance;
    const glm::dvec3 lower =
        glm::conjugate(seen.rotation(middle)) * (seen.at(end) - seen.at(middle));
    const bool is_attached = is_at_or_below(pose_.skeleton(), end, middle);
    const auto lower_bone = [&] {
      return is_attached ? at(end) - at(middle) : model_rotation(pose_, middle) * lower;
    };

    turn(top, rotation_between(at(middle) - at(top), direction));
    if (const std::optional<glm::dvec3> hinge = hinge_of(side, bone)) {
      turn(top, twist_between(model_rotation(pose_, top) * *hinge, glm::cross(direction, bend),
                              direction));
    } else {
      square_up(top, humanoid_.joints[kHips], direction);
    }
    turn(middle, rotation_between(lower_bone(), direction));
    square_up(middle, top, direction);
    if (is_attached) return;
    shift_joint(pose_, end, at(middle) + lower_bone() - at(end));
    set_model_rotation(
        pose_, end,
        model_rotation(pose_, middle) * glm::conjugate(seen.rotation(middle)) * seen.rotation(end));
  }

  /// The moments at which the foot is most likely flat: low, slow and under an upright shin.
  [[nodiscard]] Glimpses planted(Side side) const {
    constexpr double kUpright = 0.85;
    constexpr double kSecondsOfTravel = 0.2;  // Puts a speed on the same scale as a height.
    constexpr std::size_t kOneIn = 6;         // A walking foot is flat for a third of the time.
    const JointId ankle = humanoid_.at(side, kFoot);
    Glimpses found;
    for (const Glimpse& glimpse : glimpses_) {
      const glm::dvec3 shin =
          glimpse.stance.at(humanoid_.at(side, kShin)) - glimpse.stance.at(ankle);
      if (glm::dot(shin, up_) > kUpright * glm::length(shin)) found.emplace_back(glimpse);
    }
    std::ranges::stable_sort(found, {}, [&](const Glimpse& glimpse) {
      return glm::dot(glimpse.stance.at(ankle), up_) +
             kSecondsOfTravel * glimpse.ankle_speeds[side];
    });
    found.erase(found.begin() + static_cast<std::ptrdiff_t>((found.size() + kOneIn - 1) / kOneIn),
                found.end());
    return found;
  }

  void flatten_foot(Side side) {
    const JointId foot = humanoid_.at(side, kFoot);
    const JointId toe = humanoid_.at(side, kToe);
    const Glimpses flat = planted(side);
    if (flat.empty()) return;
    glm::dvec3 sole{0};
    for (const Glimpse& glimpse : flat) sole += glm::conjugate(glimpse.stance.rotation(foot)) * up_;
    turn(foot, rotation_between(model_rotation(pose_, foot) * sole, up_));
    if (toe == kNoJoint) return square_up(foot, humanoid_.at(side, kShin), up_);
    turn(foot, twist_between(at(toe) - at(foot), forward_, up_));
    set_local_rotation(pose_, toe, average_rotation(flat, toe));
  }

  void put_on_ground() {
    constexpr double kHighestAnkle = 0.2;  // In legs.
    const Glimpses flat = planted(kLeft);
    const JointId ankle = humanoid_.at(kLeft, kFoot);
    double height = flat.empty() ? 0 : glm::dot(flat[0].get().stance.at(ankle), up_);
    if (height <= 0 || height > kHighestAnkle * leg_) height = kUsualAnkleInLegs * leg_;
    const glm::dvec3 shift = up_ * height - middle(kFoot);
    for (JointId joint = 0; joint < pose_.skeleton().joint_count(); ++joint) {
      if (!pose_.skeleton().parent(joint)) shift_joint(pose_, joint, shift);
    }
  }

  [[nodiscard]] glm::dvec3 middle(Bone bone) const {
    return middle_of(stance_of(pose_), humanoid_, bone);
  }

  const Humanoid& humanoid_;
  std::span<const Glimpse> glimpses_;
  Pose pose_;
  glm::dvec3 up_;
  glm::dvec3 forward_;
  double leg_;
};

}  // namespace

std::vector<Glimpse> glimpse_clips(const Rig& rig, const Humanoid& humanoid,
                                   std::span<const SceneClip> clips) {
  constexpr std::size_t kInAll = 240;
  constexpr std::size_t kFewestOfAClip = 4;
  constexpr double kMoment = 1.0 / 30;
  std::vector<Glimpse> glimpses;
  for (const SceneClip& clip : clips) {
    if (clip.additive || glimpses.size() >= kInAll) continue;
    for (const double seconds :
         spread_times(clip, std::max(kInAll / clips.size(), kFewestOfAClip))) {
      const Pose pose = rig.pose_of(clip, seconds);
      Glimpse& glimpse = glimpses.emplace_back(Glimpse{pose, stance_of(pose)});
      const double other = seconds < kMoment ? seconds + kMoment : seconds - kMoment;
      const Stance near = stance_of(rig.pose_of(clip, std::min(other, clip.motion.frames.back())));
      for (const Side side : {kLeft, kRight}) {
        const JointId ankle = humanoid.at(side, kFoot);
        glimpse.ankle_speeds[side] =
            glm::distance(near.at(ankle), glimpse.stance.at(ankle)) / kMoment;
      }
    }
  }
  return glimpses;
}

Pose average_pose(std::span<const Glimpse> glimpses) {
  Pose pose{glimpses[0].pose.skeleton()};
  for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint) {
    set_local_rotation(pose, joint, average_rotation(glimpses, joint));
  }
  return pose;
}

Pose standing_pose(const Humanoid& humanoid, std::span<const Glimpse> glimpses) {
  return Straightener{humanoid, glimpses}.straighten();
}

}  // namespace tendon::importers::retargeting
