#include "compile/clip/mixing.hpp"

#include "compile/clip/tuning.hpp"

namespace tendon::importers {
namespace {

glm::dvec3 group_at(const Scalars& scalars, format::ScalarRow row) {
  return {scalars[row], scalars[row + 1], scalars[row + 2]};
}

// The two ways part furthest half way.
bool stays_near_arcs(const Frames& frames, std::size_t frame) {
  for (std::size_t joint = 0; joint < frames.joint_count; ++joint) {
    const glm::dvec3 from = group_at(frames.scalars(frame, joint), format::kTurn);
    const glm::dvec3 to = group_at(frames.scalars(frame + 1, joint), format::kTurn);
    // They part by about the square of this step at most, which settles nearly every joint.
    if (4 * glm::dot(to - from, to - from) < tuning::kMostStrayFromArc) continue;
    if (glm::dot(turn_from(from), turn_from(to)) <= 0) return false;
    const glm::dquat on_arc = glm::normalize(turn_from(from) + turn_from(to));
    const double angle = 2 * glm::length(turn_from((from + to) / 2.0) - on_arc);
    if (angle > tuning::kMostStrayFromArc) return false;
  }
  return true;
}

std::vector<Trs> mix_scalars(const ClipSource& source, const Frames& frames, std::size_t frame,
                             double amount) {
  std::vector<Trs> pose(source.rig().size());
  for (std::size_t joint = 0; joint < pose.size(); ++joint) {
    const Scalars from = frames.scalars(frame, joint);
    const Scalars to = frames.scalars(frame + 1, joint);
    const auto mixed = [&](format::ScalarRow row) {
      return glm::mix(group_at(from, row), group_at(to, row), amount);
    };
    const Trs rest = source.clip().additive ? Trs{} : source.rig()[joint].rest;
    pose[joint] = {rest.translation + mixed(format::kShift),
                   rest.rotation * turn_from(mixed(format::kTurn)),
                   rest.scale + mixed(format::kStretch)};
  }
  return pose;
}

// Stops as soon as the error is past `most`.
double error_of_mixing_scalars(const ClipSource& source, const Frames& frames, std::size_t frame,
                               const ProbedModels& exact, double most) {
  double error = 0;
  for (std::size_t i = 0; i < kProbes.size(); ++i) {
    const auto mixed = source.model_of(mix_scalars(source, frames, frame, kProbes[i]));
    error = std::max(error, error_between(source.rig(), mixed, exact[i]) * tuning::kProbeMargin);
    if (error > most) break;
  }
  return error;
}

}  // namespace

std::vector<Trs> mix_on_arcs(std::span<const Trs> from, std::span<const Trs> to, double amount) {
  std::vector<Trs> pose(from.size());
  for (std::size_t joint = 0; joint < pose.size(); ++joint) {
    const Trs& a = from[joint];
    const Trs& b = to[joint];
    const double signed_amount = std::copysign(amount, glm::dot(a.rotation, b.rotation));
    pose[joint] = {glm::mix(a.translation, b.translation, amount),
                   glm::normalize(a.rotation * (1 - amount) + b.rotation * signed_amount),
                   glm::mix(a.scale, b.scale, amount)};
  }
  return pose;
}

void choose_last_mixing(const ClipSource& source, double budget, const ProbedModels* exact,
                        Frames& frames) {
  const std::size_t frame = frames.list.size() - 2;
  if (!stays_near_arcs(frames, frame)) return;
  Frame& from = frames.list[frame];
  Frame& to = frames.list[frame + 1];
  if (exact != nullptr) {
    const double error = error_of_mixing_scalars(source, frames, frame, *exact, budget);
    if (error > budget) return;
    from.mixing_error = std::max(from.mixing_error, error);
    to.mixing_error = std::max(to.mixing_error, error);
  }
  from.leads_by_arcs = false;
}

}  // namespace tendon::importers
