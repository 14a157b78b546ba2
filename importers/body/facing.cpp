// Which direction counts as ahead. A figure that was built facing some way keeps it. A pose that
// was only saved, or worked out, says nothing: an actor may face anywhere, and that must not turn
// the whole clip.

#include <algorithm>

#include "base/axes.hpp"
#include "body/posing.hpp"
#include "body/questions.hpp"

namespace tendon::importers::retargeting {
namespace {

// Rigs are built along an axis. A smaller angle from one is the lopsidedness of a measured person.
constexpr double kAlongAxisDegrees = 14;

// Clips that were made facing along an axis all keep near it, with the head as well as the body. A
// fighter's hips may be side-on, but the head looks ahead. A capture goes wherever the actor went.
std::optional<glm::dvec3> axis_of_clips(const Sources& sources, const Figure& figure,
                                        const glm::dvec3& reference_facing) {
  constexpr double kMeanDegrees = 25;    // Hips swing about 10 either way, and evenly.
  constexpr double kWidestDegrees = 60;  // Any more, and the clip turns.
  constexpr double kMostStrays = 0.1;
  if (sources.samples.empty() || figure.head == kNoJoint) return std::nullopt;
  const glm::dvec3 saved = figure.facing_in(in_model_space(Pose{figure.rig->skeleton()}));
  const glm::dvec3 axis = nearest_axis(saved);
  const glm::dvec3 gaze =
      glm::conjugate(model_rotation(figure.reference, figure.head)) * reference_facing;
  glm::dvec3 body{0};
  glm::dvec3 head{0};
  double strays = 0;
  for (const SampledPose& sample : sources.samples) {
    const glm::dvec3 facing = figure.facing_in(sample.model);
    body += facing;
    head += perpendicular_part(sample.model.rotation(figure.head) * gaze, figure.up());
    strays += degrees_between(facing, axis) > kWidestDegrees ? 1 : 0;
  }
  const bool agree = saved != glm::dvec3{0} && degrees_between(body, axis) < kMeanDegrees &&
                     degrees_between(head, axis) < kMeanDegrees &&
                     strays < kMostStrays * static_cast<double>(sources.samples.size());
  return agree ? std::optional{axis} : std::nullopt;
}

std::pair<glm::dvec3, Basis> choose_facing(const Sources& sources, const Figure& figure,
                                           const glm::dvec3& seen) {
  if (sources.stated.facing) return {*sources.stated.facing, {Evidence::kDescription}};
  const glm::dvec3 usual = sources.hints.usual_facing.value_or(glm::cross(kLeftward, figure.up()));
  if (seen == glm::dvec3{0} || !sources.hints.reference.empty()) return {usual, {}};
  const Evidence pose = figure.basis.reference.evidence;
  const Evidence evidence = figure.basis.parts.evidence;
  if (pose != Evidence::kClips && degrees_between(seen, nearest_axis(seen)) < kAlongAxisDegrees)
    return {nearest_axis(seen), {evidence}};
  if (pose == Evidence::kSkin) return {seen, {evidence, true}};
  const std::optional<glm::dvec3> axis = axis_of_clips(sources, figure, seen);
  if (!axis) return {usual, {}};
  return {*axis, {Evidence::kClips, degrees_between(*axis, usual) > 1}};
}

}  // namespace

void find_facing(const Sources& sources, Figure& figure) {
  const ModelPose pose = in_model_space(figure.reference);
  if (figure.kind == FigureKind::kOther) {
    const glm::dvec3 named = BodySpace{pose, figure.roles}.model_from_body() * kForward;
    const bool is_usual = degrees_between(named, glm::cross(kLeftward, figure.up())) < 1;
    figure.facing = sources.stated.facing.value_or(named);
    figure.basis.facing = {sources.stated.facing ? Evidence::kDescription
                           : is_usual            ? Evidence::kConvention
                                                 : Evidence::kNames};
    return;
  }
  const glm::dvec3 seen = figure.facing_in(pose);
  std::tie(figure.facing, figure.basis.facing) = choose_facing(sources, figure, seen);
  const bool is_built_so =
      sources.hints.reference.empty() && degrees_between(seen, figure.facing) < kAlongAxisDegrees;
  if (!is_built_so)
    turn_body(figure.reference, figure, twist_between(seen, figure.facing, figure.up()));
}

}  // namespace tendon::importers::retargeting
