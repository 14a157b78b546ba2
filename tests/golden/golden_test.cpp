// format1.tendon is `test::everything()` as release 1.0 wrote it, with every kind of section, and
// format1.txt is what its source says, worked out in double precision. leaf.tendon is
// `test::leaf_and_stem()`, with the sections for materials that came later. None is ever rewritten:
// a later format adds its own.

#include <doctest/doctest.h>

#include <algorithm>
#include <sstream>
#include <thread>

#include "support/exercise.hpp"
#include "support/files.hpp"
#include "tendon/tendon.hpp"

namespace tendon::test {
namespace {

const Asset& golden() {
  static const std::string bytes = read_bytes("format1.tendon");
  static const Asset asset = *Asset::open(std::as_bytes(std::span{bytes}));
  return asset;
}

glm::vec3 skinned_vertex(const Pose& pose, float source_index) {
  const Mesh mesh = golden().mesh(0);
  std::vector<Matrix3x4> palette(golden().skin().palette_size());
  std::vector<glm::vec3> positions(mesh.vertex_count());
  build_palette(pose, golden().skin(), palette);
  apply_morphs(mesh, pose.channels(), positions, {});
  skin_vertices(mesh, palette, {strided(positions)}, {positions});
  return positions.at(std::ranges::find(mesh.uvs(), source_index, &glm::vec2::x) -
                      mesh.uvs().begin());
}

TEST_CASE("a blob of format 1 gives its source's joints, curves and vertices") {
  MESSAGE("kernels: ", std::string{simd_target()});
  std::istringstream table{read_bytes("format1.txt")};
  Pose pose{golden().skeleton()};
  std::string kind;
  std::string name;
  float seconds = 0;
  int rows = 0;
  for (glm::vec3 expected;
       table >> seconds >> kind >> name >> expected.x >> expected.y >> expected.z; ++rows) {
    CAPTURE(rows);
    sample(golden().find_clip("wave").value(), seconds, pose);
    const glm::vec3 got =
        kind == "joint"
            ? model_from_joint(pose, pose.skeleton().find_joint(name).value()).translation()
        : kind == "vertex"
            ? skinned_vertex(pose, std::stof(name))
            : glm::vec3{pose.channels()[pose.skeleton().find_channel(name).value()], 0, 0};
    CHECK(glm::distance(got, expected) < 1e-4);
  }
  CHECK(rows == 123);
}

TEST_CASE("a blob of format 1 keeps its other sections") {
  const Clip wave = golden().clip(0);
  CHECK(wave.event(0).name == "step");
  CHECK(wave.marker(1).seconds == 0.6F);
  CHECK(root_motion({wave, 0, 1}).translation.z == doctest::Approx(2));
  CHECK(golden().texture(0).rgba.back() == 8);
  CHECK(golden().find_mask("half")->weights[0] == 0.5F);

  Pose pose{golden().skeleton()};
  sample(golden().find_clip("nod").value(), 0.5F, pose);
  CHECK(
      glm::degrees(glm::angle(pose.local(pose.skeleton().find_joint("joint1").value()).rotation)) ==
      doctest::Approx(20).epsilon(1e-3));

  AnimatorState state{Animator::of(golden()).value()};
  Scratch scratch{golden().skeleton()};
  state.advance(0.1F, scratch);
  CHECK(state.animator().state_name(0, state.current_state(0)) == "move");
  CHECK(exercise(golden()));
}

TEST_CASE("a blob keeps its materials, second UVs, vertex map and encoded textures") {
  const std::string bytes = read_bytes("leaf.tendon");
  const Asset asset = *Asset::open(std::as_bytes(std::span{bytes}));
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
