#include "compile/clip/measure.hpp"

#include "core/access.hpp"
#include "core/frames_at.hpp"
#include "tendon/asset.hpp"
#include "tendon/blend.hpp"
#include "tendon/palette.hpp"
#include "tendon/sample.hpp"

namespace tendon::importers {
namespace {

// The times of frames are rounded, and the motion between them is stretched to fit. An hour into a
// clip that moves it by more than any tolerance, so the bound is for a time within rounding.
double source_time_shown(const Clip& clip, const Frames& frames, double seconds) {
  const auto [first, second, amount] = frames_at(data_of(clip), seconds);
  const double shown = glm::mix(frames.list[first].source_seconds,
                                frames.list[second].source_seconds, double{amount});
  return std::clamp(shown, seconds * (1 - 2 * kTimeRounding), seconds * (1 + 2 * kTimeRounding));
}

}  // namespace

double measure_error(const ClipSource& source, const Frames& frames, const Section& skeleton,
                     const Section& clip) {
  const std::vector<std::byte> blob = assemble_blob({skeleton, clip});
  const auto asset = Asset::open(blob);
  if (!asset) source.fail(std::string{"a blob cannot hold it: "} + asset.error().message());
  const Pose rest{asset->skeleton()};
  Pose pose = rest;
  std::vector<Matrix3x4> model(source.rig().size());

  double worst_squared = 0;
  const auto compare = [&](float seconds, double source_seconds) {
    sample(asset->clip(0), seconds, pose);
    if (source.clip().additive) add(rest, pose, 1, {}, pose);
    to_model_space(pose, model);
    const std::vector<Affine> expected = source.model_of(source.pose_at(source_seconds));
    for (std::size_t joint = 0; joint < model.size(); ++joint) {
      const auto& [x, y, z] = model[joint].rows;
      const double squared = squared_error(source.rig()[joint], {x, y, z}, expected[joint]);
      worst_squared = std::max(worst_squared, squared);
    }
  };
  for (std::size_t index = 0; index < frames.list.size(); ++index) {
    const Frame& frame = frames.list[index];
    const Frame* next = index + 1 < frames.list.size() ? &frame + 1 : nullptr;
    // The frame that leads into a step has the step's time, so no time shows it.
    if (next != nullptr && next->seconds <= frame.seconds * (1 + 2 * kTimeRounding)) continue;
    compare(frame.seconds, frame.source_seconds);
    if (next == nullptr || !frame.leads_smoothly) continue;
    for (const double amount : kProbes) {
      const float seconds = glm::mix(frame.seconds, next->seconds, static_cast<float>(amount));
      compare(seconds, source_time_shown(asset->clip(0), frames, seconds));
    }
  }
  return std::sqrt(worst_squared);
}

}  // namespace tendon::importers
