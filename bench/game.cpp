// What a game does around sampling: clips of other skeletons, slots, IK, springs and ragdolls.
// An item is one character's frame of that work alone, unless its comment says otherwise.

#include "subject.hpp"

namespace tendon::bench {
namespace {

using benchmark::State;

// Three more joints, ahead of most of the others, so that every block of the clip is laid out anew.
importers::Scene with_cape(const Asset& asset) {
  importers::Scene scene = importers::decompile(asset);
  for (int link = 0; link < 3; ++link) {
    const int parent = link == 0 ? 0 : static_cast<int>(scene.joints.size()) - 1;
    scene.joints.push_back({.name = "cape" + std::to_string(link),
                            .parent = parent,
                            .rest = {{0, 0, 0.1}},
                            .priority = 1});
  }
  return {.up = scene.up, .joints = scene.joints, .channels = scene.channels, .clips = {{"rest"}}};
}

// To set beside `sample/forward`.
void sample_bound(State& state, const Subject& subject) {
  static const Subject caped{with_cape(subject.asset)};
  const OwnedClip bound = SkeletonMap{subject.skeleton, caped.skeleton}.bind(subject.clip);
  Pose pose{caped.skeleton};
  Clock clock{subject.clip.duration()};
  measure(state, 1, [&] { sample(bound.clip(), clock.tick(), pose); });
}

void share_pose(State& state, const Subject& subject) {
  static const Subject caped{with_cape(subject.asset)};
  const SkeletonMap map{subject.skeleton, caped.skeleton};
  Pose body{subject.skeleton};
  Pose part{caped.skeleton};
  sample(subject.clip, 0, body);
  measure(state, 1, [&] { map.copy(body, part); });
}

/// Times `body` on a fresh copy of a sampled pose, with a target that circles within reach of the
/// chain. The chain is the first `links` joints that lead to the deepest one, and its end.
template <class Body>
void on_chain(State& state, const Subject& subject, std::size_t links, const Body& body) {
  Pose sampled{subject.skeleton};
  sample(subject.clip, 0, sampled);
  std::vector<JointId> chain;
  for (JointId end = 0; end < subject.skeleton.joint_count() && chain.size() < links + 3; ++end) {
    chain = {end};
    while (const auto parent = subject.skeleton.parent(chain[0]))
      chain.insert(chain.begin(), *parent);
  }
  if (chain.size() < links + 3) return state.SkipWithError("the skeleton has no such chain");
  chain.erase(chain.begin(), chain.begin() + 2);

  const glm::vec3 top = model_from_joint(sampled, chain.front()).translation();
  const glm::vec3 bone = model_from_joint(sampled, chain.back()).translation() - top;
  std::array<glm::vec3, 64> targets;
  for (float turn = 0; glm::vec3 & target : targets)
    target = top + 0.7F * bone + 0.15F * glm::length(bone) * glm::sin(glm::vec3{1, 2, 3} * ++turn);
  Pose pose = sampled;
  std::size_t next = 0;
  measure(state, 1, [&] {
    for (const JointId joint : chain) pose.set_local(joint, sampled.local(joint));
    body(chain, targets[next++ % targets.size()], pose);
  });
}

using Chain = std::span<const JointId>;

void two_bone(State& state, const Subject& subject) {
  on_chain(state, subject, 2, [](Chain chain, const glm::vec3& target, Pose& pose) {
    solve(TwoBoneIk{.limb = {chain[0], chain[1], chain[2]},
                    .target = target,
                    .end_rotation = glm::quat{1, 0, 0, 0}},
          pose);
  });
}

void aim(State& state, const Subject& subject) {
  on_chain(state, subject, 2, [](Chain chain, const glm::vec3& target, Pose& pose) {
    const std::array links{AimLink{chain[0], 0.3F}, AimLink{chain[1], 0.5F}, AimLink{chain[2]}};
    solve(AimIk{.chain = links, .target = target, .up = glm::vec3{0, 1, 0}}, pose);
  });
}

void chain_of_five(State& state, const Subject& subject) {
  std::array<ChainLink, 5> links;
  on_chain(state, subject, links.size(), [&](Chain chain, const glm::vec3& target, Pose& pose) {
    for (std::size_t link = 0; link < links.size(); ++link) links[link] = {chain[link], 1.5F};
    solve(ChainIk{links, chain.back(), target}, pose);
  });
}

// One foot, planted while the body moves about.
void foot_lock(State& state, const Subject& subject) {
  if (subject.skeleton.channel_count() == 0) return state.SkipWithError("there is no channel");
  FootLock lock;
  on_chain(state, subject, 2, [&](Chain chain, const glm::vec3& target, Pose& pose) {
    lock.leg = {chain[0], chain[1], chain[2]};
    lock.sole = chain[2];
    pose.channels()[lock.contact] = 1;
    solve(lock, kTick, to_matrix({0.2F * target}), pose);
  });
}

// An item is a spring, with its colliders.
void springs(State& state, const Subject& subject) {
  Springs springs{subject.asset};
  if (springs.size() == 0) return state.SkipWithError("there are no springs");
  Pose sampled{subject.skeleton};
  Pose pose = sampled;
  Clock clock{1};
  measure(state, springs.size(), [&] {
    pose = sampled;
    springs.update(kTick, to_matrix({glm::vec3{clock.tick()}}), pose);
  });
}

// An item is a joint.
void ragdoll(State& state, const Subject& subject) {
  Pose pose{subject.skeleton};
  sample(subject.clip, 0, pose);
  std::vector<Matrix3x4> bodies(subject.skeleton.joint_count());
  to_model_space(pose, bodies);
  const std::size_t count = std::min<std::size_t>(bodies.size(), 16);
  measure(state, count, [&] {
    for (JointId joint = 0; joint < count; ++joint)
      set_model_from_joint(pose, joint, bodies[joint]);
  });
}

void warped_step(State& state, const Subject& subject) {
  const Warp to_target{0, subject.clip.duration(), {{1, 2, 3}}};
  Clock clock{subject.clip.duration()};
  measure(state, 1, [&] {
    const double from = clock.tick();
    const Step step{subject.clip, from, from + kTick};
    benchmark::DoNotOptimize(warp(to_target, step, root_motion(step), {}));
  });
}

void weights_for_velocity(State& state, const Subject& subject) {
  std::vector<WeightedClip> clips;
  for (std::size_t clip = 0; clip < std::min<std::size_t>(subject.asset.clip_count(), 8); ++clip)
    clips.push_back({subject.asset.clip(clip)});
  Clock clock{4};
  measure(state, 1, [&] {
    benchmark::DoNotOptimize(set_weights_for_velocity(clips, glm::vec2{0.1F, -clock.tick()}));
  });
}

}  // namespace

void add_game_benchmarks(const Subject& subject) {
  add("sample/bound", subject, sample_bound);
  add("game/share_pose", subject, share_pose);
  add("game/velocity_weights", subject, weights_for_velocity);
  add("game/warp", subject, warped_step);
  add("game/two_bone_ik", subject, two_bone);
  add("game/aim_ik", subject, aim);
  add("game/chain_ik", subject, chain_of_five);
  add("game/foot_lock", subject, foot_lock);
  add("game/springs", subject, springs);
  add("game/ragdoll", subject, ragdoll);
}

}  // namespace tendon::bench
