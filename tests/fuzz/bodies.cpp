#include "fuzz/bodies.hpp"

#include "body/doubts.hpp"
#include "importers/retarget/animals.hpp"
#include "support/wanderer.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// Few frames, so that the result of retargeting is small enough to be compiled.
Scene as_short_walk(Scene scene, double from_seconds) {
  constexpr int kIntervals = 8;
  std::vector<Trs> poses;
  for (int frame = 0; frame <= kIntervals; ++frame) {
    const double seconds = from_seconds + static_cast<double>(frame) / kIntervals;
    std::ranges::copy(local_pose(scene.joints, scene.clips[0], seconds), std::back_inserter(poses));
  }
  scene.clips = {{"walk", sampled_motion(kIntervals, scene.joints.size(), std::move(poses))}};
  scene.metres_per_unit = 1;
  add_skin(scene);
  return scene;
}

Scene carry_clips(const Scene& source, Scene target, const retargeting::Figure& figure) {
  Report report;
  target.clips =
      retarget_clips(source.clips, source, target, figure, {.show_pairs = true}, {}, report);
  return target;
}

constexpr std::array kDescriptions{
    R"({"feet": true})", R"({"contacts": true, "feet": true, "gaze": true})",
    R"({"gaze": true, "hands": true})", R"({"motion_matching": true})"};

}  // namespace

const Scene& walking_biped() {
  static const Scene kScene = as_short_walk(wandering(3), 2);  // By then it is under way.
  return kScene;
}

const Scene& walking_animal() {
  static const Scene kScene = as_short_walk(trotting(), 0);
  return kScene;
}

void use_as_figure(Scene scene, Variant& variant) {
  constexpr std::size_t kFewestJoints = 7;  // Hips and two legs.
  constexpr std::size_t kMostJoints = 64;   // Twice what the seeds have.
  constexpr int kMostPoses = 2000;          // The analysis alone takes up to 1,000.
  constexpr double kLongestSeconds = 20;    // Contacts and matching take 30 poses for each.
  if (scene.joints.size() < kFewestJoints || scene.joints.size() > kMostJoints) return;
  scene.clips.resize(std::min<std::size_t>(scene.clips.size(), 1));
  if (!scene.clips.empty() && scene.clips[0].motion.frames.back() > kLongestSeconds) return;
  limit_poses(scene, kMostPoses);

  Report report;
  const retargeting::Figure figure = retargeting::analyse_figure(scene);
  note_doubts(figure, "it", "here", {}, report);
  const bool is_animal = figure.kind == FigureKind::kQuadruped;
  const Scene& partner = is_animal != variant.one_in(8) ? walking_animal() : walking_biped();
  switch (variant.below(6)) {
    case 0:
    case 1:
      scene = carry_clips(scene, partner, retargeting::analyse_figure(partner));
      break;
    case 2:
      scene = carry_clips(partner, scene, figure);
      break;
    case 3:
      if (!scene.clips.empty() && !scene.clips[0].additive)
        mirror_clip(scene.clips[0], scene, figure, {});
      break;
    default:
      apply_description(scene, {"figure.json", kDescriptions[variant.below(kDescriptions.size())]},
                        {}, {{}, report});
  }
  compile_if_small(std::move(scene));
}

}  // namespace tendon::test
