// The pose that motion counts from. A skin's bind pose was made for that. A rest pose may be
// whatever frame the artist last saved, so it must show that it is a standing pose.

#include <algorithm>

#include "base/axes.hpp"
#include "body/posture.hpp"
#include "body/questions.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::retargeting {
namespace {

// Maya and MotionBuilder build a rig so that its angles are 0 in the bind pose.
Pose with_zero_angles(const Rig& rig) {
  std::vector<Trs> pose = rest_pose(rig.joints());
  for (std::size_t joint = 0; joint < pose.size(); ++joint) {
    if (const auto& euler = rig.joints()[joint].euler)
      pose[joint].rotation = euler->orient * euler->axis;
  }
  return rig.pose_of(pose);
}

// Each left foot mirrors its right one, and all four are at about one height under the body.
bool stands_square(const Figure& figure, const ModelPose& pose) {
  // In heights of a leg.
  constexpr double kMostLopsided = 0.05;  // Feet are a few times as far apart in the slowest walk.
  constexpr double kMostUneven = 0.25;    // Hind ankles are up to 0.2 higher than front ones.
  constexpr double kMostDegrees = 35;     // From upright. A cat's hind leg slopes by 16.
  const glm::dvec3 left = glm::cross(figure.up(), figure.facing_in(pose));
  const auto reach = [&](const Leg& leg) { return pose.at(leg.foot) - pose.at(leg.bones[0]); };
  return std::ranges::all_of(std::array{0, 2}, [&](int first) {
    const Leg& leg = figure.legs[first];
    const double height = glm::length(reach(leg));
    const double rise = glm::dot(pose.at(leg.foot) - pose.at(figure.legs[0].foot), figure.up());
    return glm::distance(glm::reflect(reach(leg), left), reach(figure.legs[first + 1])) <
               kMostLopsided * height &&
           std::abs(rise) < kMostUneven * height &&
           degrees_between(reach(leg), -figure.up()) < kMostDegrees;
  });
}

/// How well a pose would do as a reference. A hunched creature is built stooping, but a person who
/// stoops was saved so.
enum class Fitness : std::uint8_t { kUnfit, kStooping, kFit };

Fitness fitness_of(const Figure& figure, const Pose& local) {
  const ModelPose pose = in_model_space(local);
  if (figure.kind == FigureKind::kQuadruped)
    return stands_square(figure, pose) ? Fitness::kFit : Fitness::kUnfit;
  const Posture posture{pose, figure.roles};
  if (!posture.stands() || !posture.is_symmetrical()) return Fitness::kUnfit;
  return posture.is_erect() ? Fitness::kFit : Fitness::kStooping;
}

bool is_frame_of_a_clip(const Pose& pose, std::span<const SampledPose> samples) {
  constexpr float kSameTurn = 0.9998F;  // The cosine of half of 2 degrees: about a sample's step.
  return std::ranges::any_of(samples, [&](const SampledPose& sample) {
    for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint) {
      if (std::abs(glm::dot(pose.local(joint).rotation, sample.pose.local(joint).rotation)) <
          kSameTurn) {
        return false;
      }
    }
    return true;
  });
}

void stand_from_motion(const Sources& sources, Figure& figure) {
  const auto stand = figure.kind == FigureKind::kBiped ? standing_biped : standing_quadruped;
  figure.reference = stand(figure, sources.samples);
  figure.basis.reference = {Evidence::kClips, sources.stated.reference != ReferenceChoice::kMotion};
}

void replace_rest_pose(const Sources& sources, Figure& figure) {
  const Fitness rest = fitness_of(figure, figure.reference);
  if (rest == Fitness::kFit) return;
  const Pose zero = with_zero_angles(*figure.rig);
  if (fitness_of(figure, zero) > rest) {
    figure.reference = zero;
    figure.basis.reference = {Evidence::kZeroAngles};
  } else if (!sources.samples.empty() &&
             (rest == Fitness::kUnfit || is_frame_of_a_clip(figure.reference, sources.samples))) {
    stand_from_motion(sources, figure);
  } else {
    figure.basis.reference.is_weak = rest == Fitness::kUnfit;
  }
}

// Some files leave the bind pose lying along another axis, and stand it up in their clips.
void stand_upright(Figure& figure) {
  const ModelPose pose = in_model_space(figure.reference);
  const glm::dquat turn = BodySpace{pose, figure.roles}.upright_from_rest();
  if (degrees_between(turn * figure.up(), figure.up()) > 1)
    turn_body(figure.reference, figure, turn);
}

}  // namespace

void find_reference_pose(const Sources& sources, Figure& figure) {
  if (figure.kind == FigureKind::kOther) return;
  if (sources.stated.reference == ReferenceChoice::kMotion && !sources.samples.empty()) {
    stand_from_motion(sources, figure);
  } else if (figure.basis.reference.evidence == Evidence::kRestPose) {
    replace_rest_pose(sources, figure);
  }
  if (figure.kind == FigureKind::kBiped) stand_upright(figure);
}

}  // namespace tendon::importers::retargeting
