// A full Animator over any asset: a transition into a blend space, a masked layer, and
// two IK chains. The clip keeps whatever markers and root motion it has.

#include "subject.hpp"
#include "tendon/importers/scene_animator.hpp"

namespace tendon::bench {
namespace {

using namespace importers;

Scene with_animator(const Asset& asset, bool inertial) {
  Scene scene = decompile(asset);
  SceneClip clip = scene.clips[0];
  clip.wrap = Wrap::kLoop;
  scene.clips = {clip, clip};
  scene.clips[0].name = "walk";
  scene.clips[1].name = "run";
  scene.masks = {{"half", std::vector<float>(scene.joints.size(), 0.5F)}};
  const SceneAnimator::State single{"single", {{"walk"}}};
  const SceneAnimator::State space{"space", {{"walk", {0, 0}}, {"run", {1, 0}}}, "speed"};
  // Long enough to outlast the benchmark.
  const SceneAnimator::Transition fade{
      .from = "single", .to = "space", .duration = 1e6, .inertial = inertial};
  scene.animator = std::make_shared<SceneAnimator>(SceneAnimator{
      {{"speed", 0.4}}, {{"base", {single, space}, {fade}}, {"upper", {single}, {}, "half"}}});
  return scene;
}

/// The first two chains of three joints that hang below at least two more, as legs and arms do.
std::vector<TwoBoneIk> find_limbs(const Pose& rest) {
  const Skeleton& skeleton = rest.skeleton();
  std::vector<TwoBoneIk> limbs;
  for (JointId end = 0; end < skeleton.joint_count() && limbs.size() < 2; ++end) {
    std::vector<JointId> chain{end};
    while (const auto parent = skeleton.parent(chain.back())) chain.push_back(*parent);
    if (chain.size() < 5) continue;
    const auto at = [&](std::size_t link) {
      return model_from_joint(rest, chain[link]).translation();
    };
    limbs.push_back(
        {{chain[2], chain[1], end}, glm::mix(at(2), at(0), 0.8F), at(1) + glm::vec3{1}});
  }
  return limbs;
}

enum class Variant : std::uint8_t { kInertial, kCrossFade, kWithSlot, kOverridden };

template <Variant Kind>
void frame_animator(benchmark::State& state, const Subject& original) {
  static const Subject subject{with_animator(original.asset, Kind != Variant::kCrossFade)};
  Pose pose{subject.skeleton};
  const std::vector<TwoBoneIk> limbs = find_limbs(pose);
  if (limbs.size() < 2) return state.SkipWithError("the skeleton is too small for two IK chains");
  Scratch scratch{subject.skeleton};
  std::vector<Matrix3x4> palette(subject.skin.palette_size());
  const Animator animator = *Animator::of(subject.asset);
  ClipOverrides overrides{animator};
  if (!overrides.set("run", subject.clip)) return state.SkipWithError("the clip was not replaced");
  AnimatorState character{Kind == Variant::kOverridden ? overrides.animator() : animator};
  // It stays half faded in, so the layer beneath it is sampled too.
  if (Kind == Variant::kWithSlot) character.play_slot(1, {.clip = subject.clip, .fade_in = 1e6});
  character.advance(1e3, scratch);
  measure(state, 1, [&] {
    benchmark::DoNotOptimize(character.advance(kTick, scratch));
    sample(character, pose, scratch);
    for (const TwoBoneIk& limb : limbs) solve(limb, pose);
    build_palette(pose, subject.skin, palette);
  });
}

}  // namespace

void add_animator_benchmark(const Subject& subject) {
  add("frame/animator", subject, frame_animator<Variant::kInertial>);
  add("frame/animator_cross_fade", subject, frame_animator<Variant::kCrossFade>);
  add("frame/animator_slot", subject, frame_animator<Variant::kWithSlot>);
  add("frame/animator_overridden", subject, frame_animator<Variant::kOverridden>);
}

}  // namespace tendon::bench
