#include "support/figures.hpp"

namespace tendon::test {
namespace {

using Kind = Mismatch::Kind;

std::vector<std::string> names_of(const SkeletonMap& map, Kind kind) {
  std::vector<std::string> names;
  for (const Mismatch& mismatch : map.mismatches()) {
    if (mismatch.kind == kind) names.emplace_back(mismatch.name);
  }
  return names;
}

// The same joints in another order of importance, with a long cape and a new channel.
Scene with_cape(Scene scene) {
  scene.clips.clear();
  scene.masks.clear();
  scene.animator.reset();
  for (int link = 0; link < 5; ++link) {
    const int parent = link == 0 ? 0 : static_cast<int>(scene.joints.size()) - 1;
    scene.joints.push_back({"cape" + std::to_string(link), parent, {kY}});
  }
  scene.channels.insert(scene.channels.begin(), {"frown", 0.25});
  return scene;
}

TEST_CASE("a blob of clips alone plays on a skeleton that has since changed") {
  for (const int joints : {5, 40, 170}) {
    for (const bool changes_rest : {false, true}) {
      CAPTURE(joints);
      const Compiled old{random_figure(joints)};
      Scene scene = with_cape(old.scene);
      if (changes_rest) scene.joints[2].rest.rotation *= turn(40, kX);
      scene.joints[1].rest.translation.x += 1e-7;
      const Compiled now{scene};
      importers::Report report;
      const std::vector<std::byte> blob = compile_clips(old.scene, {}, report);
      CHECK(Asset::open(blob, {now.skeleton}).error().code() == ErrorCode::kWrongSkeleton);

      const Asset clips = *Asset::open(blob);
      const SkeletonMap map{clips.clip_skeleton(), now.skeleton};
      CHECK(names_of(map, Kind::kJointAtRest).size() == 5);
      CHECK(names_of(map, Kind::kChannelAtRest) == std::vector<std::string>{"frown"});
      CHECK(map.mismatches().size() == 6);
      const OwnedClip bound = map.bind(clips.clip(0));
      const OwnedClip decoded = decode(bound.clip());
      Scratch scratch{now.skeleton};
      for_each_target([&] {
        for (float seconds = 0; seconds < 1; seconds += 0.071F) {
          Pose pose{now.skeleton};
          Pose blended = pose;
          sample(bound.clip(), seconds, pose);
          sample(std::array{WeightedClip{bound.clip(), seconds},
                            WeightedClip{decoded.clip(), seconds}},
                 blended, scratch);
          const std::vector<Trs> expected = old.locals(old.pose_at(seconds));
          double worst = distance(pose.local(now.id(joints + 2)), {kY});
          for (int joint = 0; joint < joints; ++joint)
            worst = std::max(worst, distance(pose.local(now.id(joint)), expected[joint]));
          CHECK(worst < 2e-6);
          CHECK(distance(pose, blended) < 2e-6);
          CHECK(pose.channels()[0] == 0.25F);
        }
      });
    }
  }
}

TEST_CASE("curves follow their channels' names, and what has no place is reported") {
  Scene scene = chain(3);
  scene.clips = {{"talk", {.frames = {0, 1}}}};
  for (int channel = 0; channel < 40; ++channel)
    scene.clips[0].curves.push_back(
        {"c" + std::to_string(channel), {{0, 0}, {1, 1.0 + channel}}, Infinity::kCycle});
  scene.clips[0].curves.push_back(
      {.channel = "driven", .keys = {{0, 0}, {100, 5}}, .driver = "c1"});
  scene.clips[0].events = {{0.5, "word", 0.25, 3}};
  const Compiled old{scene};
  Scene other = chain(2);
  other.joints[1].name = "rig:" + other.joints[1].name;
  other.channels = {{"c37"}, {"driven", -1}, {"c2"}, {"c5"}};
  const Compiled now{other};

  const SkeletonMap map{old.skeleton, now.skeleton};
  CHECK(names_of(map, Kind::kJointLeftOut) == std::vector{scene.joints[2].name});
  CHECK(names_of(map, Kind::kChannelLeftOut).size() == 37);
  const OwnedClip bound = map.bind(old.asset.clip(0));
  Pose pose{now.skeleton};
  sample(bound.clip(), 1, pose);
  CHECK(std::ranges::equal(pose.channels(), std::array{38.0F, -1.0F, 3.0F, 6.0F}));
  CHECK(bound.clip().event(0).value == 3);
}

TEST_CASE("a map and a retargeter both pair whole names first, and ignore a channel's case") {
  const auto two_tails = [](const char* channel) {
    return Scene{.joints = {{"root"}, {"a:tail", 0, {kX}}, {"b:tail", 0, {-kX}}},
                 .channels = {{channel}}};
  };
  const Compiled source{two_tails("Smile")};
  const Compiled target{two_tails("smile")};
  const SkeletonMap map{source.skeleton, target.skeleton};
  const Retargeter retargeter{source.skeleton, target.skeleton};
  for (const std::size_t tail : {1, 2}) {
    CHECK(map.source_of(target.id(tail)) == source.id(tail));
    CHECK(retargeter.source_of(target.id(tail)) == source.id(tail));
  }
  Pose smiling{source.skeleton};
  smiling.channels()[0] = 1;
  Pose mapped{target.skeleton};
  Pose retargeted = mapped;
  map.copy(smiling, mapped);
  retargeter.apply(smiling, retargeted);
  CHECK(mapped.channels()[0] == 1);
  CHECK(retargeted.channels()[0] == 1);
}

TEST_CASE("a head from another blob shares the body's pose, and keeps joints of its own") {
  const Compiled body{random_figure(30)};
  const Pose pose = body.pose_at(0.4F);
  const int neck = body.scene.joints[29].parent;
  const Compiled head{Scene{.joints = {{body.scene.joints[neck].name},
                                       {body.scene.joints[29].name, 0},
                                       {"hair", 1, {kY}}}}};
  const SkeletonMap map{body.skeleton, head.skeleton};
  CHECK(names_of(map, Kind::kOtherParent) == std::vector{body.scene.joints[neck].name});
  Pose part{head.skeleton};
  map.copy(pose, part);
  CHECK(distance(model_from_joint(part, head.id(0)).translation(),
                 model_from_joint(pose, body.id(neck)).translation()) < 1e-5);
  CHECK(part.local(head.id(1)).rotation == pose.local(body.id(29)).rotation);
  CHECK(distance(part.local(head.id(2)), {kY}) == 0);
}

}  // namespace
}  // namespace tendon::test
