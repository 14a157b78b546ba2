#include "compile/clip/tracks.hpp"

#include <limits>

#include "compile/clip/tuning.hpp"

namespace tendon::importers {
namespace {

using format::kScalarRows;

/// A stored turn is the tangent of a quarter of its angle.
constexpr double kRadiansPerTurnUnit = 4;

// A joint that is scaled to nothing in one clip may yet be seen, in a blend with another. So
// however little a scalar seems to matter, holding it still changes it by no more than these.
constexpr double kMostShiftInThresholds = 1e3;
constexpr double kMostTurnOrStretch = 1e-2;

/// The extremes of a scalar, and the furthest that a change of 1 in it moves any measured point.
struct Survey {
  double min = std::numeric_limits<double>::max();
  double max = std::numeric_limits<double>::lowest();
  double lever = 0;
};

using JointSurvey = std::array<Survey, kScalarRows>;

void survey_frame(const Tracks& tracks, std::size_t frame, std::span<JointSurvey> surveys) {
  const Rig& rig = tracks.rig;
  std::vector<Affine> locals;
  locals.reserve(rig.size());
  const std::vector<Affine> model = model_matrices(rig, [&](std::size_t joint) {
    return locals.emplace_back(to_affine(rig[joint], tracks.frames.scalars(frame, joint)));
  });
  std::vector<double> reach(rig.size());  // In the joint's own space.
  for (std::size_t joint = rig.size(); joint-- > 0;) {
    const Scalars values = tracks.frames.scalars(frame, joint);
    const Affine& local = locals[joint];
    const int parent = rig[joint].parent;
    reach[joint] = std::max(reach[joint], rig[joint].shell);
    const double scaled_reach = reach[joint] * largest_scale(local);
    if (parent >= 0)
      reach[parent] = std::max(reach[parent], glm::length(local.origin()) + scaled_reach);

    const double above = parent < 0 ? 1 : largest_scale(model[parent]);
    const double turn = kRadiansPerTurnUnit * scaled_reach;
    const glm::dvec3 stretch = reach[joint] * glm::abs(rig[joint].stretch_gain);
    const Scalars levers{turn, turn, turn, 1, 1, 1, stretch.x, stretch.y, stretch.z};
    for (std::size_t row = 0; row < kScalarRows; ++row) {
      Survey& survey = surveys[joint][row];
      survey = {std::min(survey.min, values[row]), std::max(survey.max, values[row]),
                std::max(survey.lever, levers[row] * above)};
    }
  }
}

void classify(Tracks& tracks, std::span<const JointSurvey> surveys, double threshold) {
  tracks.constants.assign(surveys.size(), {});
  tracks.animated.clear();
  tracks.first_animated.assign(1, 0);
  for (std::size_t joint = 0; joint < surveys.size(); ++joint) {
    for (std::size_t row = 0; row < kScalarRows; ++row) {
      const auto [min, max, lever] = surveys[joint][row];
      const bool is_shift = row >= format::kShift && row < format::kStretch;
      const double slack =
          std::min(threshold / (lever + 1e-300),
                   is_shift ? threshold * kMostShiftInThresholds : kMostTurnOrStretch);
      if (std::max(-min, max) <= slack / 2) continue;
      if (max - min <= 2 * slack) {
        tracks.constants[joint][row] = static_cast<float>((min + max) / 2);
      } else {
        tracks.animated.push_back({joint, row, min, max});
      }
    }
    tracks.first_animated.push_back(tracks.animated.size());
  }
}

bool leaves_room(const Tracks& tracks) {
  for (std::size_t frame = 0; frame < tracks.frames.list.size(); ++frame) {
    const std::vector<Affine> held = model_matrices(tracks.rig, [&](std::size_t joint) {
      return to_affine(tracks.rig[joint], tracks.held(frame, joint));
    });
    if (error_between(tracks.rig, held, tracks.source_model(frame)) >
        tuning::kConstantsShare * tracks.limit(frame))
      return false;
  }
  return true;
}

}  // namespace

std::vector<Affine> Tracks::source_model(std::size_t frame) const {
  return model_matrices(
      rig, [&](std::size_t joint) { return to_affine(rig[joint], frames.scalars(frame, joint)); });
}

Tracks find_tracks(const Rig& rig, const Frames& frames, double tolerance) {
  Tracks tracks{rig, frames, tolerance};
  std::vector<JointSurvey> surveys(rig.size());
  for (std::size_t frame = 0; frame < frames.list.size(); ++frame)
    survey_frame(tracks, frame, surveys);
  constexpr int kMostHalvings = 24;  // A float has no more bits.
  for (int attempt = 0; attempt < kMostHalvings; ++attempt) {
    classify(tracks, surveys, std::ldexp(tuning::kOneConstantShare * tolerance, -attempt));
    if (leaves_room(tracks)) return tracks;
  }
  classify(tracks, surveys, 0);
  return tracks;
}

}  // namespace tendon::importers
