// The average of a motion is near a standing pose, but it has the actor's stoop and the turn of
// their head in it, which must not be taken for neutral. So it serves only to show which of a
// joint's axes goes where. The bones' own directions then make the pose exact, and the hinges of
// knees and elbows and the soles of planted feet supply what they leave open.

#include <algorithm>
#include <cmath>
#include <map>

#include "base/axes.hpp"
#include "body/posing.hpp"
#include "body/questions.hpp"
#include "tendon/palette.hpp"

namespace tendon::importers::retargeting {
namespace {

class Straightener {
 public:
  Straightener(const Figure& figure, std::span<const SampledPose> samples)
      : rig_{*figure.rig},
        humanoid_{figure.roles},
        samples_{samples},
        pose_{average_pose(samples, figure.hips)},
        up_{up_vector(pose_.skeleton().up())},
        forward_{glm::cross(kLeftward, up_)},
        leg_{leg_length(samples[0].model, humanoid_)} {}

  Pose straighten() && {
    straighten_fingers();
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
  using Samples = std::vector<std::reference_wrapper<const SampledPose>>;

  [[nodiscard]] glm::dvec3 at(JointId joint) const {
    return model_from_joint(pose_, joint).translation();
  }

  [[nodiscard]] glm::dvec3 between_sides(Bone bone) const {
    return at(humanoid_.at(kLeft, bone)) - at(humanoid_.at(kRight, bone));
  }

  void turn(JointId joint, const glm::dquat& rotation) { turn_joint(pose_, joint, rotation); }

  /// The joint's own axis, if one is so near that the direction was meant to be along it.
  [[nodiscard]] glm::dvec3 snapped(JointId joint, const glm::dvec3& direction) const {
    constexpr double kNear = 0.9;  // The cosine of 26 degrees, which is more than a spine curves.
    const glm::dvec3 axis = own_axis(pose_, joint, direction);
    return glm::dot(axis, direction) > kNear * glm::length(direction) ? axis : direction;
  }

  // A finger's average is a curl. Beyond the knuckle, its rest pose is more likely to be straight.
  void straighten_fingers() {
    for (const Side side : {kLeft, kRight}) {
      for (std::size_t bone = kThumb; bone < kBones; ++bone) {
        const JointId joint = humanoid_.at(side, bone);
        if (joint == kNoJoint || (bone - kThumb) % kFingerBones == 0) continue;
        set_local_rotation(pose_, joint, glm::dquat{pose_.skeleton().rest(joint).rotation});
      }
    }
  }

  // Sets a joint's twist about its bone, so that its axes line up with those of the joint above.
  // Rigs twist one bone from the next by whole quarter turns, if at all.
  void square_up(JointId joint, JointId above, const glm::dvec3& direction) {
    const glm::dquat rotation = model_rotation(pose_, joint);
    const glm::dvec3 slopes = glm::abs(glm::conjugate(rotation) * direction);
    const int flattest = slopes.x <= slopes.y && slopes.x <= slopes.z ? 0
                         : slopes.y <= slopes.z                       ? 1
                                                                      : 2;
    const glm::dvec3 axis = rotation * glm::dmat3{1}[flattest];
    turn(joint, twist_between(axis, own_axis(pose_, above, axis), direction));
  }

  // Points a head or a hand along `direction`. It has no bone, so its nearest axis stands for one.
  void continue_bone(JointId joint, JointId above, const glm::dvec3& direction) {
    turn(joint, rotation_between(own_axis(pose_, joint, direction), direction));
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

  // Makes the clavicles symmetrical. They keep their average slope, which is anatomy and not pose.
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
    for (const SampledPose& sample : samples_) {
      const auto bone = [&](std::size_t from) {
        const ModelPose& model = sample.model;
        return unit_or(model.at(humanoid_.at(side, from + 1)) - model.at(humanoid_.at(side, from)),
                       {});
      };
      const glm::dvec3 axis = glm::cross(bone(top), bone(top + 1));
      if (glm::length(axis) < kLeastBend) continue;
      sum += glm::conjugate(sample.model.rotation(humanoid_.at(side, top))) * axis;
    }
    return sum == glm::dvec3{0} ? std::nullopt : std::optional{sum};
  }

  /// `bend` is where the end of the limb goes when it bends.
  void straighten_limb(Side side, Bone bone, const glm::dvec3& direction, const glm::dvec3& bend) {
    const JointId top = humanoid_.at(side, bone);
    const JointId middle = humanoid_.at(side, bone + 1);
    const JointId end = humanoid_.at(side, bone + 2);
    // A hand or a foot need not hang from its limb, and so may have been left behind.
    const ModelPose& seen = samples_[0].model;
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

  [[nodiscard]] double speed_of(JointId joint, const SampledPose& sample) const {
    constexpr double kFrame = 1.0 / 30;
    const auto& [clip, seconds, pose, model] = sample;
    const double other = seconds < kFrame ? seconds + kFrame : seconds - kFrame;
    const Pose near = rig_.pose_of(*clip, std::min(other, clip->motion.frames.back()));
    return glm::distance(position_of(near, {joint}), model.at(joint)) / kFrame;
  }

  /// The moments at which the foot is most likely flat: low, slow and under an upright shin.
  [[nodiscard]] Samples planted(Side side) const {
    constexpr double kUpright = 0.85;         // The cosine of 32 degrees. A heel lifts at about 15.
    constexpr double kSecondsOfTravel = 0.2;  // Puts a speed on the same scale as a height.
    constexpr std::size_t kOneIn = 6;         // A walking foot is flat for a third of the time.
    const JointId ankle = humanoid_.at(side, kFoot);
    Samples found;
    for (const SampledPose& sample : samples_) {
      const glm::dvec3 shin = sample.model.at(humanoid_.at(side, kShin)) - sample.model.at(ankle);
      if (glm::dot(shin, up_) > kUpright * glm::length(shin)) found.emplace_back(sample);
    }
    std::map<const SampledPose*, double> lifts;
    for (const SampledPose& sample : found) {
      lifts[&sample] =
          glm::dot(sample.model.at(ankle), up_) + kSecondsOfTravel * speed_of(ankle, sample);
    }
    std::ranges::stable_sort(found, {}, [&](const SampledPose& sample) { return lifts[&sample]; });
    found.erase(found.begin() + static_cast<std::ptrdiff_t>((found.size() + kOneIn - 1) / kOneIn),
                found.end());
    return found;
  }

  void flatten_foot(Side side) {
    const JointId foot = humanoid_.at(side, kFoot);
    const JointId toe = humanoid_.at(side, kToe);
    const Samples flat = planted(side);
    if (flat.empty()) return;
    glm::dvec3 sole{0};
    for (const SampledPose& sample : flat)
      sole += glm::conjugate(sample.model.rotation(foot)) * up_;
    turn(foot, rotation_between(model_rotation(pose_, foot) * sole, up_));
    if (toe == kNoJoint) return square_up(foot, humanoid_.at(side, kShin), up_);
    turn(foot, twist_between(at(toe) - at(foot), forward_, up_));
    RotationAverage bend;
    for (const SampledPose& sample : flat) bend.add(glm::dquat{sample.pose.local(toe).rotation});
    set_local_rotation(pose_, toe, bend.get());
  }

  void put_on_ground() {
    constexpr double kHighestAnkle = 0.2;  // In legs. An ankle that stays higher is off the ground.
    const Samples flat = planted(kLeft);
    const JointId ankle = humanoid_.at(kLeft, kFoot);
    double height = flat.empty() ? 0 : glm::dot(flat[0].get().model.at(ankle), up_);
    if (height <= 0 || height > kHighestAnkle * leg_) height = kUsualAnkleInLegs * leg_;
    shift_roots(pose_, up_ * height - middle(kFoot));
  }

  [[nodiscard]] glm::dvec3 middle(Bone bone) const {
    return middle_of(in_model_space(pose_), humanoid_, bone);
  }

  const Rig& rig_;
  const Humanoid& humanoid_;
  std::span<const SampledPose> samples_;
  Pose pose_;
  glm::dvec3 up_;
  glm::dvec3 forward_;
  double leg_;
};

}  // namespace

Pose standing_biped(const Figure& figure, std::span<const SampledPose> samples) {
  return Straightener{figure, samples}.straighten();
}

}  // namespace tendon::importers::retargeting
