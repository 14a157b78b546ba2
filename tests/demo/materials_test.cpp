#include <doctest/doctest.h>

#include <algorithm>
#include <tendon/importers/compile.hpp>

#include "app.hpp"
#include "images/texture.hpp"
#include "support/files.hpp"

namespace demo {
namespace {

using namespace tendon::importers;
using tendon::AlphaMode;

// An upright green square that faces the camera. Its left half has this alpha, and is black if that
// is 0, as most painting programs leave it.
Scene green_card(AlphaMode mode, std::uint8_t left_alpha) {
  Scene scene{.joints = {{"root"}}};
  const std::uint8_t left_green = left_alpha > 0 ? 255 : 0;
  scene.textures = {{"green", 2, 1, {0, left_green, 0, left_alpha, 0, 255, 0, 255}}};
  scene.meshes = {{.positions = {{-1, 0, 0}, {1, 0, 0}, {1, 2, 0}, {-1, 2, 0}},
                   .uvs = {{0.25, 0}, {0.75, 0}, {0.75, 0}, {0.25, 0}},
                   .indices = {0, 1, 2, 0, 2, 3},
                   .bindings = {{0}},
                   .texture = 0,
                   .alpha_mode = mode}};
  return scene;
}

struct Greens {
  int count = 0;  ///< Of the pixels that show nothing but the card.
  int darkest = 255;
};

Greens look_at_card(const Scene& scene, float yaw = 0) {
  Report report;
  const std::vector<std::byte> blob = compile(scene, {}, report);
  const tendon::test::Folder folder;
  App app{{folder.write("card.tendon", {reinterpret_cast<const char*>(blob.data()), blob.size()})},
          {120, 120},
          false};
  app.panels_shown = false;
  app.mode().camera.yaw = yaw;
  app.update(0);
  app.render();
  Greens greens;
  for (const glm::u8vec3& pixel : app.picture().pixels) {
    if (pixel.r > 20 || pixel.b > 20) continue;
    ++greens.count;
    greens.darkest = std::min<int>(greens.darkest, pixel.g);
  }
  return greens;
}

TEST_CASE("a mask cuts a mesh at its cut-off, and leaves no dark edge") {
  const Greens whole = look_at_card(green_card(AlphaMode::kOpaque, 255));
  REQUIRE(whole.count > 1000);
  CHECK(look_at_card(green_card(AlphaMode::kOpaque, 0)).count == whole.count);

  Scene card = green_card(AlphaMode::kMask, 0);
  card.meshes[0].alpha_cutoff = 0.25F;
  const Greens masked = look_at_card(card);
  CHECK(masked.count == doctest::Approx(0.75 * whole.count).epsilon(0.05));
  CHECK(masked.darkest >= whole.darkest - 2);
}

TEST_CASE("a scene's own floor does not shrink what moves on it") {
  Scene scene = green_card(AlphaMode::kOpaque, 255);
  scene.clips = {{"rise", sampled_motion(1, 2, {{}, {}, {{0, 0.1, 0}}, {}})}};
  scene.joints.push_back({"floor"});
  const int card_alone = look_at_card(scene).count;
  scene.meshes.push_back({.positions = {{-20, 0, 20}, {20, 0, 20}, {0, 0, -20}},
                          .indices = {0, 1, 2},
                          .bindings = {{1}}});
  CHECK(look_at_card(scene).count == doctest::Approx(card_alone).epsilon(0.05));
}

TEST_CASE("a blended mesh shows an opaque one behind it, whichever comes first") {
  Scene scene = green_card(AlphaMode::kBlend, 255);
  const Greens whole = look_at_card(scene);
  scene.meshes.push_back(scene.meshes[0]);
  scene.meshes[1].alpha_mode = AlphaMode::kOpaque;
  scene.meshes[0].base_color = {0, 0, 0, 0.75};
  for (glm::vec3& position : scene.meshes[0].positions) position.z += 0.01F;
  // A quarter of the light is a little over half of its value in sRGB.
  const int shaded = look_at_card(scene).darkest;
  CHECK(shaded < 0.6 * whole.darkest);
  CHECK(shaded > 0.4 * whole.darkest);
}

TEST_CASE("only a double-sided mesh is seen from behind") {
  constexpr float kBehind = 3.14F;
  Scene card = green_card(AlphaMode::kOpaque, 255);
  CHECK(look_at_card(card, kBehind).count == 0);
  card.meshes[0].double_sided = true;
  CHECK(look_at_card(card, kBehind).count > 1000);

  // The back of a card that is turned over is lit like the front of one that is not.
  const int front = look_at_card(card).darkest;
  std::ranges::reverse(card.meshes[0].indices);
  CHECK(look_at_card(card).darkest == front);
}

TEST_CASE("an encoded texture looks like a raw one") {
  Scene card = green_card(AlphaMode::kMask, 0);
  const int raw = look_at_card(card).count;
  card.textures[0] = read_texture(encode_png(card.textures[0]), TextureStorage::kEncoded, {});
  CHECK(look_at_card(card).count == raw);
}

TEST_CASE("a texture is read with its material's sampler") {
  Scene card = green_card(AlphaMode::kMask, 0);
  const int whole = look_at_card(green_card(AlphaMode::kOpaque, 255)).count;
  for (glm::vec2& uv : card.meshes[0].uvs) uv.x += 1;
  CHECK(look_at_card(card).count == doctest::Approx(0.5 * whole).epsilon(0.05));
  card.meshes[0].sampler.wrap_u = tendon::TextureWrap::kClamp;
  CHECK(look_at_card(card).count == whole);
}

TEST_CASE("the viewer opens on the first clip that moves, and hides what that hides") {
  Scene card = green_card(AlphaMode::kOpaque, 255);
  card.meshes[0].name = "card/green";
  card.channels = {{"card.visibility", 1}};
  card.clips = {{"pose", sampled_motion(1, 1, {{}, {}})}};
  CHECK(look_at_card(card).count > 1000);
  card.clips.push_back(
      {"appear", sampled_motion(1, 1, {{}, {}}), {{"card.visibility", {{0, 0}, {1, 1}}}}});
  CHECK(look_at_card(card).count == 0);
}

}  // namespace
}  // namespace demo
