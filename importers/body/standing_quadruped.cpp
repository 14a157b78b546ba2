// The average of an animal's motion is near a standing pose. It is made symmetrical, each pair of
// legs is set to the height that it has while it bears weight, and the body is pitched so that both
// pairs reach the ground.

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "body/leg_ik.hpp"
#include "body/posing.hpp"
#include "body/questions.hpp"
#include "body/samples.hpp"

namespace tendon::importers::retargeting {
namespace {

class Squarer {
 public:
  Squarer(const Figure& figure, std::span<const SampledPose> samples)
      : figure_{figure},
        samples_{samples},
        pose_{average_pose(samples, figure.hips)},
        up_{figure.up()},
        forward_{glm::cross(kLeftward, up_)} {
    for (Leg& leg : figure_.legs) {
      const ModelPose& first = samples[0].model;
      measure_bones(first, glm::cross(up_, figure.facing_in(first)), leg);
    }
  }

  Pose stand() && {
    straighten_trunk();
    const std::array pairs{measure_pair(0), measure_pair(2)};
    // In legs. Ankles that never come lower than this, or that go under 0, are on another floor.
    constexpr double kHighestAnkle = 0.35;
    const double leg = figure_.leg_length();
    const double lowest = std::min(pairs[0].ankle, pairs[1].ankle);
    const bool is_on_zero = lowest >= 0 && lowest < kHighestAnkle * leg;
    const double floor = is_on_zero ? 0 : lowest - kUsualAnkleInLegs * leg;
    const auto top_of = [&](const PairHeights& pair) {
      return std::min(pair.ankle - floor, kHighestAnkle * leg) + pair.extension;
    };
    pitch_to(top_of(pairs[1]) - top_of(pairs[0]));
    raise_neck();
    for (const std::size_t first : {0, 2}) place_pair(first, pairs[first / 2].extension);
    // It stays where its clips start, but for being on the plane that a mirror reflects in.
    const glm::dvec3 goal = up_ * top_of(pairs[0]) +
                            forward_ * glm::dot(figure_.girdle(samples_[0].model, false), forward_);
    shift_roots(pose_, goal - girdle(false));
    return std::move(pose_);
  }

 private:
  struct PairHeights {
    double ankle;      // In the clips, while it bears weight.
    double extension;  // From there up to the top of the leg.
  };

  [[nodiscard]] glm::dvec3 girdle(bool fore) const {
    return figure_.girdle(in_model_space(pose_), fore);
  }

  void straighten_trunk() {
    // A joint whose own axis is this near to sideways was built with it so.
    constexpr double kNearDegrees = 30;
    const ModelPose average = in_model_space(pose_);
    const glm::dvec3 across =
        average.at(figure_.legs[kLeft].bones[0]) - average.at(figure_.legs[kRight].bones[0]);
    turn_joint(pose_, figure_.hips, rotation_between(across, kLeftward));
    turn_joint(pose_, figure_.hips,
               twist_between(girdle(true) - girdle(false), forward_, kLeftward));
    Chain middle{figure_.hips};
    for (const Chain& part : {figure_.spine, figure_.neck, figure_.tail, Chain{figure_.head}})
      middle.insert(middle.end(), part.begin(), part.end());
    std::erase(middle, kNoJoint);
    std::ranges::sort(middle);
    for (const JointId joint : middle) {
      const glm::dvec3 axis = own_axis(pose_, joint, kLeftward);
      if (degrees_between(axis, kLeftward) < kNearDegrees)
        turn_joint(pose_, joint, rotation_between(axis, kLeftward));
    }
    turn_joint(pose_, figure_.hips, twist_between(girdle(true) - girdle(false), forward_, up_));
  }

  /// The samples in which this foot is lowest. Even a galloping one is down for a fifth of the
  /// time.
  [[nodiscard]] std::vector<const ModelPose*> footfalls(const Leg& leg) const {
    constexpr std::size_t kOneIn = 5;
    std::vector<const ModelPose*> poses;
    for (const SampledPose& sample : samples_) poses.push_back(&sample.model);
    std::ranges::stable_sort(
        poses, {}, [&](const ModelPose* pose) { return glm::dot(pose->at(leg.foot), up_); });
    poses.resize((poses.size() + kOneIn - 1) / kOneIn);
    return poses;
  }

  [[nodiscard]] PairHeights measure_pair(std::size_t first) const {
    // Of the leg's length. A wolf stands at 0.86 and a bear at 0.99. Less than this is lying down.
    constexpr double kLeastExtension = 0.75;
    std::vector<double> ankles;
    std::vector<double> extensions;
    for (const Leg& leg : std::span{figure_.legs}.subspan(first, 2)) {
      for (const ModelPose* pose : footfalls(leg)) {
        ankles.push_back(glm::dot(pose->at(leg.foot), up_));
        extensions.push_back(glm::dot(pose->at(leg.bones[0]), up_) - ankles.back());
      }
    }
    const double length = figure_.legs[first].length;
    return {quantile(ankles, 0.5),
            std::clamp(quantile(extensions, 0.5), kLeastExtension * length, length)};
  }

  void pitch_to(double rise) {
    const glm::dvec3 trunk = girdle(true) - girdle(false);
    const double run = std::sqrt(std::max(glm::dot(trunk, trunk) - rise * rise, 0.0));
    turn_joint(pose_, figure_.hips, twist_between(trunk, forward_ * run + up_ * rise, kLeftward));
  }

  // Hardly any animal stands with its neck below level, so one that averages so is grazing.
  void raise_neck() {
    if (figure_.neck.empty() || figure_.head == kNoJoint) return;
    const glm::dvec3 neck =
        position_of(pose_, {figure_.head}) - position_of(pose_, {figure_.neck[0]});
    if (glm::dot(neck, up_) < 0)
      turn_joint(pose_, figure_.neck[0], twist_between(neck, forward_, kLeftward));
  }

  void place_pair(std::size_t first, double extension) {
    // Of the extension. A cat's hind foot is 0.28 behind its hip.
    constexpr double kMostAhead = 0.3;
    const std::span<const Leg> pair = std::span{figure_.legs}.subspan(first, 2);
    glm::dvec3 reach{0};  // Of the left leg, averaged with the mirror image of the right.
    for (const Leg& leg : pair) {
      const std::vector<glm::dvec3> points = trace_leg(pose_, leg);
      const glm::dvec3 own = points.back() - points.front();
      reach += (leg.side == kLeft ? own : glm::reflect(own, kLeftward)) / 2.0;
    }
    const double ahead =
        std::clamp(glm::dot(reach, forward_), -kMostAhead * extension, kMostAhead * extension);
    for (const Leg& leg : pair) {
      RotationAverage flat;
      for (const ModelPose* pose : footfalls(leg))
        flat.add(twist_between(figure_.facing_in(*pose), forward_, up_) * pose->rotation(leg.foot));
      set_model_rotation(pose_, leg.foot, flat.get());
      const glm::dvec3 foot =
          forward_ * ahead - up_ * extension + kLeftward * (leg.side == kLeft ? reach.x : -reach.x);
      const glm::dvec3 top = position_of(pose_, {leg.bones[0]});
      const double sag = glm::dot(top - girdle(leg.is_fore), up_);
      reach_with_leg(pose_, leg, top + foot - up_ * sag, kAnyFold);
    }
  }

  Figure figure_;
  std::span<const SampledPose> samples_;
  Pose pose_;
  glm::dvec3 up_;
  glm::dvec3 forward_;
};

}  // namespace

Pose standing_quadruped(const Figure& figure, std::span<const SampledPose> samples) {
  return Squarer{figure, samples}.stand();
}

}  // namespace tendon::importers::retargeting
