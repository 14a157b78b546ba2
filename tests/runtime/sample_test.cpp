#include <algorithm>
#include <csetjmp>

#include "scene/curve.hpp"
#include "support/figures.hpp"

namespace tendon::test {
namespace {

using namespace importers;

/// What docs/blob.md allows a joint's rotation, between the frames of a sampled source.
constexpr double kStrayFromArc = 0.003;

float x_at(const Compiled& figure, float seconds, std::size_t clip = 0, Wrap wrap = Wrap::kClamp) {
  return figure.pose_at(seconds, clip, wrap).local(0).translation.x;
}

TEST_CASE("every frame is within the stated error, on every instruction set") {
  for (const int joints : {1, 3, 5, 16, 17, 67, 257}) {
    CAPTURE(joints);
    const Compiled figure{random_figure(joints), {1e-4, 0.03}};
    CHECK(figure.asset.clip(0).max_error() <= 1e-4);
    for_each_target([&] {
      for (int frame = 0; frame <= 30; frame += joints > 100 ? 5 : 1) {
        CHECK(figure.error_at(frame / 30.0, 0.03) <= figure.asset.clip(0).max_error());
      }
    });
  }
}

TEST_CASE("between frames, a pose is the mix of its neighbours, across segments too") {
  const Compiled figure{random_figure(37)};
  for_each_target([&] {
    for (int frame = 0; frame < 30; ++frame) {
      const auto at = [&](float offset) {
        return figure.pose_at((static_cast<float>(frame) + offset) / 30);
      };
      const auto from = figure.locals(at(0));
      const auto to = figure.locals(at(1));
      const Pose between = at(0.3F);
      for (std::size_t joint = 0; joint < 37; joint += 4) {
        CHECK(distance(between.local(figure.id(joint)), interpolate(from[joint], to[joint], 0.3)) <
              kStrayFromArc);
      }
    }
  });
}

TEST_CASE("a joint that spins fast or through whole turns keeps to its arc between frames") {
  for (const double degrees_a_frame : {3.0, 17.0, 80.0}) {
    CAPTURE(degrees_a_frame);
    Scene scene = chain(1);
    std::vector<Trs> frames(300);
    for (std::size_t frame = 0; frame < frames.size(); ++frame)
      frames[frame].rotation = turn(degrees_a_frame * static_cast<double>(frame), kZ);
    scene.clips = {{"spin", sampled_motion(1, 1, frames)}};
    const Compiled figure{scene, {1e-5, 1}};
    for_each_target([&] {
      double worst = 0;
      for (float frame = 0.5F; frame < 299; ++frame) {
        worst = std::max(worst, distance(figure.pose_at(frame).local(0),
                                         {.rotation = turn(degrees_a_frame * frame, kZ)}));
      }
      CHECK(worst < kStrayFromArc);
    });
  }
}

TEST_CASE("a decoded clip gives the poses of its source, after that is gone") {
  for (const int joints : {1, 18, 150}) {
    CAPTURE(joints);
    const Compiled figure{joints == 18 ? everything() : random_figure(joints)};
    for_each_target([&] {
      OwnedClip decoded;
      {
        const std::vector<std::byte> copy = figure.blob;
        decoded = decode(Asset::open(copy)->clip(0));
      }
      const OwnedClip twice = decode(decoded.clip());
      const Clip source = figure.asset.clip(0);
      CHECK(decoded.clip().name() == source.name());
      CHECK(decoded.clip().event_count() == source.event_count());
      CHECK(root_motion({twice.clip(), 0, 1}).translation ==
            root_motion({source, 0, 1}).translation);
      Pose pose{figure.skeleton};
      for (float seconds = 0; seconds < 1.1F; seconds += 0.0137F) {
        sample(twice.clip(), seconds, pose, Wrap::kLoopOpen);
        const Pose expected = figure.pose_at(seconds, 0, Wrap::kLoopOpen);
        CHECK(distance(pose, expected) < 2e-6);
        CHECK(std::ranges::equal(pose.channels(), expected.channels()));
      }
      const JointId last = figure.skeleton.joint_count() - 1;
      CHECK(glm::distance(sample_joint(decoded.clip(), 0.4F, figure.skeleton, last).translation,
                          figure.pose_at(0.4F).local(last).translation) < 2e-6);
    });
  }
}

TEST_CASE("sampling several clips at once is sampling each and blending them") {
  Scene scene = random_figure(150);
  scene.clips.push_back({"still"});
  scene.clips.push_back(slide("slide", 10, {0, 1, 3}));
  scene.clips[2].motion.pose_at = [](double seconds, std::span<Trs> pose) {
    pose[140].rotation = turn(1500 * seconds, kX);
  };
  const Compiled figure{scene};
  const OwnedClip decoded = decode(figure.asset.clip(0));
  const std::array<WeightedClip, 5> all{{{figure.asset.clip(2), 0.13F, 2},
                                         {figure.asset.clip(0), 0.21F, 0.5F},
                                         {figure.asset.clip(1), 0, 1},
                                         {decoded.clip(), 0.77F, 3},
                                         {figure.asset.clip(0), 0.5F, 0}}};
  Scratch scratch{figure.skeleton};
  for_each_target([&] {
    for (std::size_t first = 0; first < 4; ++first) {
      const std::span<const WeightedClip> clips = std::span{all}.subspan(first);
      std::vector<Pose> poses(clips.size(), Pose{figure.skeleton});
      std::vector<WeightedPose> weighted;
      for (std::size_t i = 0; i < clips.size(); ++i) {
        sample(clips[i].clip, clips[i].seconds, poses[i]);
        weighted.push_back({&poses[i], clips[i].weight});
      }
      Pose expected{figure.skeleton};
      blend(weighted, expected);
      Pose fused = figure.pose_at(0.9F);
      sample(clips, fused, scratch);
      CHECK(distance(fused, expected) < 3e-6);
    }
  });
}

TEST_CASE("sampling and blending take the short arc between opposite quaternion signs") {
  Scene scene = chain(1);
  scene.clips = {{"flip", sampled_motion(1, 1, {{}, {.rotation = -turn(10, kZ)}})}};
  const Compiled figure{scene, {1e-5, 1}};
  for_each_target([&] {
    Pose from{figure.skeleton};
    Pose to = from;
    to.set_local(0, {.rotation = glm::quat{-turn(10, kZ)}});
    blend(from, to, 0.5F, from);
    for (const Transform& half : {figure.pose_at(0.5F).local(0), from.local(0)}) {
      CHECK(distance(half, {.rotation = turn(5, kZ)}) < 1e-4);
      CHECK(std::abs(glm::length(half.rotation) - 1) < 1e-6);
    }
  });
}

TEST_CASE("a clip of one key is that pose at any time, and does not move the root") {
  Scene scene = chain(1);
  scene.clips = {slide("still", 30, {3})};
  scene.clips[0].root_motion = {{}};
  const Compiled figure{scene};
  CHECK(figure.asset.clip(0).duration() == 0);
  for (const Wrap wrap : {Wrap::kClamp, Wrap::kLoop, Wrap::kLoopOpen, Wrap::kPingPong}) {
    for (const float seconds : {-1.0F, 0.0F, 5.0F}) CHECK(x_at(figure, seconds, 0, wrap) == 3);
    CHECK(root_motion({figure.asset.clip(0), -1, 5, wrap}).translation == glm::vec3{0});
  }
}

TEST_CASE("a loop is the same whether or not its last frame repeats its first") {
  Scene scene = chain(1);
  scene.clips = {slide("open", 4, {0, 1, 2, 1}), slide("closed", 4, {0, 1, 2, 1, 0})};
  const Compiled figure{scene, {1e-5, 1}};
  for (const auto& [seconds, x] :
       {std::pair{0.875F, 0.5F}, {1.125F, 0.5F}, {-0.125F, 0.5F}, {7.5F, 2.0F}}) {
    CHECK(std::abs(x_at(figure, seconds, 0, Wrap::kLoopOpen) - x) < 1e-4);
    CHECK(std::abs(x_at(figure, seconds, 1, Wrap::kLoop) - x) < 1e-4);
  }
  CHECK(std::abs(x_at(figure, 9) - 1) < 1e-4);
  CHECK(std::abs(x_at(figure, 1, 0, Wrap::kPingPong) - 2) < 1e-4);
}

TEST_CASE("an open loop closes on the first frame when the clip has many segments") {
  const Compiled figure{random_figure(20)};
  Pose expected = figure.pose_at(1);
  blend(expected, figure.pose_at(0), 0.25F, expected);
  for_each_target([&] {
    CHECK(distance(figure.pose_at(1 + 0.25F / 30, 0, Wrap::kLoopOpen), expected) < 1e-4);
  });
}

TEST_CASE("a slow movement far from the origin neither jitters nor goes back") {
  std::vector<double> xs;
  for (int frame = 0; frame <= 100; ++frame) xs.push_back(1000 + frame / 100.0);
  Scene scene = chain(1);
  scene.clips = {slide("far", 100, xs)};
  const Compiled figure{scene, {1e-3, 0.03}};
  float previous = 0;
  for (int step = 0; step <= 400; ++step) {
    const float x = x_at(figure, static_cast<float>(step) / 400);
    CHECK(std::abs(x - (1000 + step / 400.0)) <= 1e-3);
    CHECK(x >= previous);
    previous = x;
  }
}

TEST_CASE("joints without keys keep the rest pose") {
  Scene scene = chain(3);
  scene.joints[0].rest.translation = kY;
  scene.clips = {{"last", {{0, 1}, {}, false, [](double seconds, std::span<Trs> pose) {
                             pose[2].rotation = turn(40 * seconds, kX);
                           }}}};
  const Compiled figure{scene};
  Pose pose{figure.skeleton};
  pose.set_local(0, {{5, 5, 5}});
  sample(figure.asset.clip(0), 0.5F, pose);
  for (int joint = 0; joint < 3; ++joint)
    CHECK(distance(model_from_joint(pose, joint).translation(), kY * (joint + 1.0)) < 1e-4);
}

TEST_CASE("a clip loaded where another was is sampled as if nothing had gone before") {
  Scene other = random_figure(9);
  other.clips[0].motion = random_figure(9, 2).clips[0].motion;
  const Compiled first{random_figure(9)};
  const Compiled second{other};
  std::vector<std::byte> memory(first.blob.size() + second.blob.size());
  Pose pose{first.skeleton};
  for (const Compiled* figure : {&first, &second}) {
    std::ranges::copy(figure->blob, memory.begin());
    sample(Asset::open(memory)->clip(0), 0.4F, pose);
  }
  CHECK(distance(pose, second.pose_at(0.4F)) == 0);
  CHECK(distance(pose, first.pose_at(0.4F)) > 0.1);
}

TEST_CASE("clips that are sampled together give what each gives alone") {
  const Compiled figure{random_figure(40)};
  std::vector<WeightedClip> clips;
  clips.reserve(9);
  for (int index = 0; index < 9; ++index)
    clips.push_back({figure.asset.clip(0), 0.06F * static_cast<float>(index), 0.5F});
  std::vector poses(clips.size(), Pose{figure.skeleton});
  sample_each(clips, poses);
  for (std::size_t index = 0; index < clips.size(); ++index) {
    const auto alone = figure.locals(figure.pose_at(clips[index].seconds));
    for (std::size_t joint = 0; joint < alone.size(); ++joint)
      CHECK(distance(poses[index].local(figure.id(joint)), alone[joint]) == 0);
  }
}

TEST_CASE("one joint, or one chain, is what the whole pose has") {
  const Compiled figure{random_figure(150)};
  const Clip clip = figure.asset.clip(0);
  for_each_target([&] {
    for (const float seconds : {0.0F, 0.35F, 0.52F}) {
      const Pose pose = figure.pose_at(seconds);
      const auto locals = figure.locals(pose);
      const auto model = model_pose(figure.scene.joints, locals);
      for (std::size_t joint = 0; joint < 150; joint += 7) {
        CHECK(distance(sample_joint(clip, seconds, figure.skeleton, figure.id(joint)),
                       locals[joint]) == 0);
        CHECK(distance(sample_chain(clip, seconds, figure.skeleton, figure.id(joint)),
                       model[joint]) < 1e-5);
      }
    }
  });
}

SceneCurve random_curve(int index, std::mt19937& random) {
  std::uniform_real_distribution<double> unit;
  SceneCurve curve{"curve" + std::to_string(index),
                   {},
                   static_cast<Infinity>(index % 5),
                   static_cast<Infinity>(index / 5 % 5)};
  const int count = index == 39 ? 150 : 1 + index % 9;
  for (int key = 0; key < count; ++key) {
    curve.keys.push_back({(key + 0.5 * unit(random)) / count,
                          unit(random),
                          {1, 0.3},
                          {1, -0.2},
                          key % 4 == 2 ? static_cast<CurveSpan>(index % 3) : CurveSpan::kBezier});
  }
  for (int key = 0; key + 1 < count; ++key) {
    const double length = curve.keys[key + 1].input - curve.keys[key].input;
    const auto handle = [&] {
      return glm::dvec2{length * (index % 2 == 0 ? 1 / 3.0 : 0.9 * unit(random)),
                        unit(random) - 0.5};
    };
    curve.keys[key].out = handle();
    curve.keys[key + 1].in = handle();
  }
  return curve;
}

TEST_CASE("curves that are stored together are not equal") {
  const Compiled figure{{.clips = {{"curves", {}, {{"a", {{0, 1}}}, {"b", {{0, 2}}}}}}}};
  const Clip clip = figure.asset.clip(0);
  CHECK(clip.find_curve(0) == clip.find_curve(0));
  CHECK(clip.find_curve(0) != clip.find_curve(1));
}

TEST_CASE("curves keep their tangents, weights, steps and infinity") {
  std::mt19937 random{3};
  Scene scene{.clips = {{"curves", {.frames = {0, 3}}}}};
  for (int index = 0; index < 40; ++index)
    scene.clips[0].curves.push_back(random_curve(index, random));
  const Compiled figure{scene};
  const Scene again = decompile(figure.asset);
  for_each_target([&] {
    for (int step = 0; step < 29; ++step) {
      const float seconds = static_cast<float>(step) * 0.173F - 2.013F;
      const Pose pose = figure.pose_at(seconds);
      for (const SceneCurve& curve : scene.clips[0].curves) {
        const ChannelId channel = figure.skeleton.find_channel(curve.channel).value();
        CAPTURE(curve.channel);
        CAPTURE(seconds);
        const double expected = evaluate(curve, seconds);
        CHECK(std::abs(figure.asset.clip(0).find_curve(channel)->evaluate(seconds) - expected) <
              5e-4);
        CHECK(std::abs(pose.channels()[channel] - evaluate(curve, std::max(seconds, 0.0F))) < 5e-4);
        CHECK(std::abs(evaluate(*std::ranges::find(again.clips[0].curves, curve.channel,
                                                   &SceneCurve::channel),
                                seconds) -
                       expected) < 5e-4);
      }
    }
  });
}

TEST_CASE("a stepped key changes exactly on its frame, and driven keys follow their drivers") {
  const auto line = [](double gain) {
    return std::vector<CurveKey>{{0, 0, {}, {3, 3 * gain}}, {9, 9 * gain, {3, 3 * gain}}};
  };
  Scene scene{.channels = {{"free", 7}}, .clips = {{"curves", {.frames = {0, 1}}}}};
  scene.clips[0].curves = {
      {"last", line(3), {}, {}, "middle"},
      {"middle", line(2), {}, {}, "step"},
      {"step",
       {{0, 1, {}, {}, CurveSpan::kStep}, {7 / 24.0, 2, {}, {}, CurveSpan::kStepNext}, {1, 3}}},
      {"free", line(1), {}, {}, ""}};
  const Compiled figure{scene};
  const auto value = [&](const char* name, float seconds) {
    return figure.pose_at(seconds).channels()[figure.skeleton.find_channel(name).value()];
  };
  CHECK(value("step", 6.999F / 24) == 1);
  CHECK(value("step", 7.0F / 24) == 2);
  CHECK(value("step", 7.001F / 24) == 3);
  CHECK(value("last", 7.0F / 24) == doctest::Approx(12));
  CHECK(value("free", 0.5F) == 7);
  CHECK(figure.asset.clip(0).find_curve(0)->evaluate(4) == doctest::Approx(4));
}

TEST_CASE("wrong use is caught at the call") {
  const Compiled figure{everything()};
  const Compiled other{random_figure(18, 2)};
  Pose pose{figure.skeleton};
  Pose foreign{other.skeleton};
  std::vector<Matrix3x4> palette(figure.asset.skin().palette_size());
  std::vector<glm::vec3> few(3);
  CHECK_FALSE(aborts([&] { sample(figure.asset.clip(0), 0, pose); }));
  CHECK(aborts([&] { sample(figure.asset.clip(0), 0, foreign); }));
  CHECK(aborts([&] { sample(Clip{}, 0, pose); }));
  CHECK(aborts([&] { blend(pose, foreign, 0.5F, pose); }));
  CHECK(aborts([&] { overlay(pose, pose, 1, std::vector<float>(3), pose); }));
  CHECK(aborts([&] { build_palette(foreign, figure.asset.skin(), palette); }));
  CHECK(aborts([&] { build_palette(pose, figure.asset.skin(), std::span{palette}.subspan(1)); }));
  CHECK(aborts([&] { skin_vertices(figure.asset.mesh(0), palette, {strided(few)}); }));
  CHECK(aborts([&] { pose.set_local(18, {}); }));
  CHECK(aborts([&] { solve(TwoBoneIk{{2, 1, 0}}, pose); }));
}

TEST_CASE("misuse goes to the engine's handler, and still aborts if that returns") {
  static std::jmp_buf escape;
  static const char* told = "";
  const Compiled figure{chain(2)};
  const MisuseHandler leaves = [](const char* message) {
    told = message;
    std::longjmp(escape, 1);
  };
  CHECK((set_misuse_handler(leaves) == nullptr));
  if (setjmp(escape) == 0) static_cast<void>(figure.skeleton.joint_name(2));
  CHECK(std::string{told} == "an id or index is out of range");

  CHECK((set_misuse_handler([](const char* /*message*/) {}) == leaves));
  CHECK(aborts([&] { static_cast<void>(figure.skeleton.joint_name(2)); }));
  set_misuse_handler(nullptr);
}

}  // namespace
}  // namespace tendon::test
