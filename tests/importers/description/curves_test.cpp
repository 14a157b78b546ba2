#include "described.hpp"

namespace tendon::test {
namespace {

double channel_at(const Compiled& compiled, const char* clip, const char* channel, float seconds) {
  Pose pose{compiled.skeleton};
  sample(compiled.asset.find_clip(clip).value(), seconds, pose);
  return pose.channels()[compiled.skeleton.find_channel(channel).value()];
}

TEST_CASE("a written curve is straight between its keys, level beyond them, and 0 in other clips") {
  const Compiled compiled{described(hero(), R"({"masks": {"m": {"channels": "glow"}}, "clips": {
    "walk": {"curves": {"grip": 0.75, "glow": [
      {"at": 6, "value": 1}, {"at": "0.6s", "value": 5}, {"at": "end", "value": 3}]}}}})")};
  for (const auto& [seconds, value] :
       {std::pair{0.0F, 1.0}, {0.3F, 2.0}, {0.4F, 3.0}, {0.6F, 5.0}, {0.9F, 3.5}, {1.0F, 3.0}}) {
    CHECK(channel_at(compiled, "walk", "glow", seconds) == doctest::Approx(value));
    CHECK(channel_at(compiled, "walk", "grip", seconds) == 0.75);
    CHECK(channel_at(compiled, "run", "grip", seconds) == 0);
  }
}

TEST_CASE("a written curve counts from the cut, and is copied, replaced, removed and subtracted") {
  const Compiled compiled{described(hero(), R"({"clips": {
    "part": {"from": "take", "frames": [15, 30],
             "curves": {"glow": [{"at": 0, "value": 2}, {"at": 15, "value": 4}], "grip": 1}},
    "copy": {"from": "part", "curves": {"grip": 7}},
    "bare": {"from": "part", "curves": {"glow": []}},
    "rise": {"from": "walk", "additive": true,
             "curves": {"new": [{"at": 0, "value": 2}, {"at": 30, "value": 4}]}}}})")};
  CHECK(channel_at(compiled, "part", "glow", 0.25F) == doctest::Approx(3));
  CHECK(channel_at(compiled, "copy", "glow", 0.25F) == doctest::Approx(3));
  CHECK(channel_at(compiled, "copy", "grip", 0.25F) == 7);
  CHECK(channel_at(compiled, "bare", "glow", 0.25F) == 0);
  CHECK(channel_at(compiled, "rise", "new", 0.5F) == doctest::Approx(1));
}

}  // namespace
}  // namespace tendon::test
