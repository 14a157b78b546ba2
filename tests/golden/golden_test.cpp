// No file here is ever rewritten: a later format adds its own.
//
// format1.tendon  `test::everything()` as release 1.0 wrote it, with every kind of section
// format2.tendon  The same as release 1.1 wrote it
// format1.txt     What the source of both says, worked out in double precision
// leaf.tendon     `test::leaf_and_stem()`, with the sections for materials
// wanderer.tendon `test::wanderer()`, with a motion database
// walker.tendon   `test::walker()`, with feet, a gaze and hands; walker.character is a save of it
// fighter.tendon  An animator with a damped number, a buffered trigger and a locked transition;
//                 fighter.state is a save of it
// flag.tendon     One triangle with a sampler, and a stated figure that the importers' tests read
// clips.tendon    The clips of `test::everything()` alone
// format1.state, format2.state, wanderer.state
//                 Saved states of those blobs' animators, from those releases, 0.1 s into a fade

#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <string_view>
#include <thread>

#include "support/exercise.hpp"
#include "support/files.hpp"
#include "tendon/tendon.hpp"

namespace tendon::test {
namespace {

const Asset& golden(std::string_view name = "format1") {
  static std::map<std::string, std::pair<std::string, Asset>> opened;
  auto& [bytes, asset] = opened[std::string{name}];
  if (!asset) {
    bytes = read_bytes(std::string{name} + ".tendon");
    asset = *Asset::open(std::as_bytes(std::span{bytes}));
  }
  return asset;
}

std::string each_format() {
  std::string name;
  SUBCASE("format 1") { name = "format1"; }
  SUBCASE("format 2") { name = "format2"; }
  return name;
}

AnimatorState restored(const std::string& name) {
  AnimatorState state{Animator::of(golden(name)).value()};
  const std::string bytes = read_bytes(name + ".state");
  REQUIRE(state.restore(std::as_bytes(std::span{bytes})));
  return state;
}

glm::vec3 skinned_vertex(const Asset& asset, const Pose& pose, float source_index) {
  const Mesh mesh = asset.mesh(0);
  std::vector<Matrix3x4> palette(asset.skin().palette_size());
  std::vector<glm::vec3> positions(mesh.vertex_count());
  build_palette(pose, asset.skin(), palette);
  apply_morphs(mesh, pose.channels(), positions, {});
  skin_vertices(mesh, palette, {strided(positions)}, {positions});
  return positions.at(std::ranges::find(mesh.uvs(), source_index, &glm::vec2::x) -
                      mesh.uvs().begin());
}

TEST_CASE("a blob of each format gives its source's joints, curves and vertices") {
  const Asset& asset = golden(each_format());
  MESSAGE("kernels: ", std::string{simd_target()});
  std::istringstream table{read_bytes("format1.txt")};
  Pose pose{asset.skeleton()};
  std::string kind;
  std::string name;
  float seconds = 0;
  int rows = 0;
  for (glm::vec3 expected;
       table >> seconds >> kind >> name >> expected.x >> expected.y >> expected.z; ++rows) {
    CAPTURE(rows);
    sample(asset.find_clip("wave").value(), seconds, pose);
    const glm::vec3 got =
        kind == "joint"
            ? model_from_joint(pose, pose.skeleton().find_joint(name).value()).translation()
        : kind == "vertex"
            ? skinned_vertex(asset, pose, std::stof(name))
            : glm::vec3{pose.channels()[pose.skeleton().find_channel(name).value()], 0, 0};
    CHECK(glm::distance(got, expected) < 1e-4);
  }
  CHECK(rows == 123);
}

TEST_CASE("a blob of each format keeps its other sections") {
  const Asset& asset = golden(each_format());
  const Clip wave = asset.clip(0);
  CHECK(wave.event(0).name == "step");
  CHECK(wave.marker(1).seconds == 0.6F);
  CHECK(root_motion({wave, 0, 1}).translation.z == doctest::Approx(2));
  CHECK(asset.texture(0).rgba.back() == 8);
  CHECK(asset.find_mask("half")->weights[0] == 0.5F);

  Pose pose{asset.skeleton()};
  sample(asset.find_clip("nod").value(), 0.5F, pose);
  CHECK(
      glm::degrees(glm::angle(pose.local(pose.skeleton().find_joint("joint1").value()).rotation)) ==
      doctest::Approx(20).epsilon(1e-3));

  AnimatorState state{Animator::of(asset).value()};
  Scratch scratch{asset.skeleton()};
  state.advance(0.1F, scratch);
  CHECK(state.animator().state_name(0, state.current_state(0)) == "move");
  CHECK(exercise(asset));
}

TEST_CASE("a saved state of each release goes on from where it was") {
  const std::string name = each_format();
  AnimatorState state = restored(name);
  CHECK((state.current_state(0) == 1 && state.get(0) == 0.75F));
  CHECK(state.phase(0) == doctest::Approx(0.1));

  // The same moment, reached by playing.
  AnimatorState played{state.animator()};
  Scratch scratch{golden(name).skeleton()};
  played.set(0, 0.75F);
  played.advance(0.1F, scratch);
  std::array poses{Pose{golden(name).skeleton()}, Pose{golden(name).skeleton()}};
  state.advance(0.05F, scratch);
  played.advance(0.05F, scratch);
  sample(state, poses[0], scratch);
  sample(played, poses[1], scratch);
  for (JointId joint = 0; joint < poses[0].skeleton().joint_count(); ++joint) {
    CHECK(glm::distance(model_from_joint(poses[0], joint).translation(),
                        model_from_joint(poses[1], joint).translation()) < 1e-4);
  }
}

TEST_CASE("a blob keeps its motion database, and a saved state its matching") {
  const MotionDatabase database = MotionDatabase::of(golden("wanderer")).value();
  CHECK(database.frame_count() == 360);  // Twelve seconds, at 30 frames each.
  CHECK(database.find_tag("late") == 2U);
  // A path that goes nowhere finds a moment from which the figure stands.
  const Match still = database.search({}).value();
  CHECK(glm::length(root_motion({still.clip, still.seconds, still.seconds + 1}).translation) < 0.1);
  CHECK(exercise(golden("wanderer")));
  const AnimatorState state = restored("wanderer");
  CHECK((state.current_state(0) == 1 && state.match_status().velocity.z > 0.5F));
}

TEST_CASE("a blob keeps its feet, gaze and hands, and a saved character goes on with them") {
  const Asset& asset = golden("walker");
  CHECK(exercise(asset));
  AnimatedCharacter character{asset};
  CHECK(
      (character.foot_count() == 2 && character.gaze_count() == 1 && character.hand_count() == 2));
  // It was saved 100 frames after it was put at (100, 0, 0), holding its right hand to a place.
  const std::string bytes = read_bytes("walker.character");
  REQUIRE(character.restore(std::as_bytes(std::span{bytes})));
  AnimatedCharacter again{asset};
  again.teleport({{100, 0, 0}});
  again.reach_for(1, {{100, 1.3F, 0.5F}});
  FrameScratch scratch{asset};
  for (int frame = 0; frame < 101; ++frame) again.animate({1.0F / 60}, scratch);
  character.animate({1.0F / 60}, scratch);
  CHECK(glm::distance(character.placement().translation, again.placement().translation) < 1e-4);
  for (JointId joint = 0; joint < asset.skeleton().joint_count(); ++joint) {
    CHECK(glm::distance(model_from_joint(character.pose(), joint).translation(),
                        model_from_joint(again.pose(), joint).translation()) < 0.02);
  }
}

TEST_CASE("a blob keeps its animator's timing, and a saved state what is under way") {
  CHECK(exercise(golden("fighter")));
  AnimatorState state = restored("fighter");
  const TransitionInfo attack = transition_info(state.animator(), 0, 0);
  CHECK((attack.offset == 0.25F && !attack.is_interruptible));
  CHECK(parameter_info(state.animator(), 0).seconds == 0.5F);
  CHECK(parameter_info(state.animator(), 1).seconds == 0.75F);
  // It was saved 0.375 s after the number was set from 1 to 0 and the blow began, and 0.125 s after
  // a second press.
  CHECK(layer_status(state, 0).cycles_played == doctest::Approx(0.625));
  Scratch scratch{golden("fighter").skeleton()};
  state.advance(0.125F, scratch);
  CHECK(state.get(0) == doctest::Approx(0.5));
  state.advance(0.375F, scratch);  // The blow ends on the way, and the press starts another.
  CHECK(state.current_state(0) == 1);
  CHECK(layer_status(state, 0).cycles_played == doctest::Approx(0.375));
}

TEST_CASE("a blob keeps how a material reads its texture") {
  CHECK(golden("flag").mesh(0).material().sampler ==
        TextureSampler{TextureWrap::kClamp, TextureWrap::kMirror, TextureFilter::kNearest,
                       TextureFilter::kNearestMipmapNearest});
}

TEST_CASE("a blob of clips alone keeps a copy of its skeleton") {
  CHECK(!golden("clips").skeleton());
  CHECK(golden("clips").clip_skeleton().hash() == golden("format2").skeleton().hash());
}

TEST_CASE("a blob keeps its materials, second UVs, vertex map and encoded textures") {
  const Asset& asset = golden("leaf");
  const Material material = asset.mesh(1).material();
  CHECK((material.alpha_mode == AlphaMode::kMask && material.alpha_cutoff == 0.25F &&
         material.double_sided));
  CHECK(asset.mesh(0).second_uvs().empty());
  CHECK(std::ranges::equal(asset.mesh(0).source_vertices(), std::array{1U, 2U, 0U}));
  CHECK(std::ranges::equal(asset.mesh(1).source_vertices(), std::array{5U, 6U, 7U}));
  CHECK(asset.mesh(1).second_uvs()[2] == glm::vec2{7, 0});

  const Texture texture = asset.texture(material.texture.value());
  CHECK((texture.name == "green" && texture.width == 8 && texture.height == 4));
  CHECK((texture.media_type == "image/ktx2" && texture.rgba.empty()));
  CHECK(std::ranges::equal(texture.encoded, std::array{5, 6, 7}));
  CHECK(exercise(asset));
}

TEST_CASE("threads that share a crowd write what one thread does") {
  constexpr std::size_t kThreads = 4;
  constexpr std::size_t kEach = 50;
  std::vector<WeightedClip> clips(kThreads * kEach + 1);
  std::vector<Character> characters(kThreads * kEach);
  for (std::size_t i = 0; i < clips.size(); ++i)
    clips[i] = {golden().clip(0), static_cast<float>(i) * 0.37F, 1, Wrap::kLoop};
  for (std::size_t i = 0; i < characters.size(); ++i)
    characters[i] = {std::span{clips}.subspan(i, 2)};
  const auto animate = [&](std::size_t begin, std::size_t end, std::span<Matrix3x4> palettes) {
    Scratch scratch{golden().skeleton()};
    animate_crowd(characters, begin, end, golden().skin(), palettes, scratch);
  };

  std::vector<Matrix3x4> shared(characters.size() * golden().skin().palette_size());
  std::vector<Matrix3x4> alone = shared;
  std::array<std::thread, kThreads> threads;
  for (std::size_t i = 0; i < kThreads; ++i)
    threads[i] = std::thread{animate, i * kEach, (i + 1) * kEach, std::span{shared}};
  for (std::thread& thread : threads) thread.join();
  animate(0, characters.size(), alone);
  CHECK(std::ranges::equal(shared, alone, {}, &Matrix3x4::rows, &Matrix3x4::rows));
}

}  // namespace
}  // namespace tendon::test
