#include <cstring>

#include "opened.hpp"

namespace tendon::test {
namespace {

TEST_CASE("a character of the C API has the bits of the C++ one") {
  const Opened opened{"walker.tendon"};
  const TendonAsset* asset = opened.c_asset.get();
  const TendonCharacterSetup setup{nullptr, kTendonKeepLastTwo, false, 0};
  const auto first = own(tendon_character_create(asset, &setup, nullptr), tendon_character_destroy);
  const auto second =
      own(tendon_character_create(asset, &setup, nullptr), tendon_character_destroy);
  const auto c_scratch =
      own(tendon_frame_scratch_create(asset, nullptr), tendon_frame_scratch_destroy);
  AnimatedCharacter character{opened.asset, {.kept_poses = KeptPoses::kLastTwo}};
  FrameScratch scratch{opened.asset};
  std::vector<Matrix3x4> palette(opened.asset.skin().palette_size());
  std::vector<TendonMatrix3x4> c_palette(palette.size());

  const float target[3]{2, 1, 5};
  const TendonHandTarget hand{{0, 1.2F, 0.4F}, {}, false, {}};
  REQUIRE(tendon_character_look_at(first.get(), 0, target, 0.5F));
  REQUIRE(tendon_character_reach_for(first.get(), 1, &hand, 1));
  character.look_at({2, 1, 5}, 0.5F);
  character.reach_for(1, {{0, 1.2F, 0.4F}});
  TendonFrame frame{};
  frame.seconds = 0.05F;
  frame.palettes = c_palette.data();
  frame.capacity = c_palette.size();
  frame.find_ground = [](void*, const float* place, std::size_t, TendonGround* ground) {
    *ground = {0.25F * place[2], {0, 1, 0}};
    return true;
  };
  std::size_t events = 0;
  std::array characters{first.get(), second.get()};
  for (int step = 0; step < 130; ++step) {
    // The two take turns, so that each frame also goes through a save.
    std::vector<std::byte> saved(character.saved_size());
    REQUIRE(tendon_character_save(characters[0], saved.data(), saved.size()) == saved.size());
    REQUIRE(tendon_character_restore(characters[1], saved.data(), saved.size(), nullptr, nullptr));
    std::swap(characters[0], characters[1]);
    REQUIRE(tendon_animate_characters(characters.data(), 0, 1, &frame, c_scratch.get()));
    character.animate({0.05F, palette}, scratch, [](const glm::vec3& place, std::size_t) {
      return Ground{0.25F * place.z, {0, 1, 0}};
    });
    REQUIRE(std::memcmp(c_palette.data(), palette.data(), std::span{palette}.size_bytes()) == 0);
    REQUIRE(tendon_character_foot(characters[0], 1).is_planted == character.is_planted(1));
    events += tendon_character_status(characters[0]).event_count;
  }
  CHECK(events == 1);
  CHECK(Opened::same_bits(tendon_character_status(characters[0]).placement, character.placement()));
}

}  // namespace
}  // namespace tendon::test
