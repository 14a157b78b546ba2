// One description for a model's blob and for the blob of the clips that ship apart from it.

#include "described.hpp"
#include "support/importing.hpp"
#include "tendon/clip_overrides.hpp"
#include "tendon/importers/export.hpp"

namespace tendon::test {
namespace {

constexpr const char* kWithApart = R"({
  "apart": ["dance", "bow"],
  "clips": {"walk": {"root_motion": "Hips"},
            "dance": {"wrap": "loop", "root_motion": "Hips", "curves": {"glow": 1}},
            "bow": {"additive": true}},
  "feet": true,
  "animator": {"parameters": {"pace": 1}, "layers": {
    "body": {"states": {"party": "dance", "move": {"velocity": "pace", "clips": ["walk", "dance"]}}},
    "extra": {"states": {"bow": "bow"}}}}})";

std::pair<std::string, std::string> clip_file(const std::string& name) {
  Scene scene = person();
  scene.clips.push_back(dance(scene, name));
  importers::Report report;
  return {name + ".glb", importers::export_glb(scene, report)};
}

std::string names_of_clips(const Scene& scene) {
  std::string names;
  for (const SceneClip& clip : scene.clips) names += clip.name + " ";
  return names;
}

TEST_CASE("clips that ship apart have stand-ins, whether or not their files are passed") {
  const Scene without = Importer{}.read({clip_file("walk"), {"hero.json", kWithApart}});
  CHECK(names_of_clips(without) == "walk dance bow ");
  CHECK((without.clips[1].motion.frames.size() == 1 && without.clips[2].additive));
  const Scene with = Importer{}.read(
      {clip_file("walk"), clip_file("bow"), clip_file("dance"), {"hero.json", kWithApart}});
  CHECK((blob_of(with) == blob_of(without)));
}

TEST_CASE("the same description makes their own blob, whose clips the animator then plays") {
  const Scene model = Importer{}.read({clip_file("walk"), {"hero.json", kWithApart}});
  const Compiled hero{model};
  for (const auto& model_file : {clip_file("walk"), {"hero.tendon", blob_of(model)}}) {
    INFO(model_file.first);
    Importer importer{.options = {.new_clips_only = true}};
    const Scene scene = importer.read({model_file, clip_file("dance"), {"hero.json", kWithApart}});
    CHECK(names_of_clips(scene) == "dance ");
    check_contains(importer.report.notes.at(0), "in none of the files: \"bow\"");
    const auto blob = compile_clips(scene, {}, importer.report, hero.skeleton);
    check_warnings(importer.report, {});
    CHECK(scene.clips[0].wrap == Wrap::kLoop);
    CHECK(scene.clips[0].curves.size() == 3);  // The glow, and the contact of each foot.

    const Clip real = Asset::open(blob, {.skeleton = hero.skeleton})->clip(0);
    ClipOverrides overrides{*Animator::of(hero.asset)};
    const auto travel_in = [&](std::size_t state_index) {
      AnimatorState state{overrides.animator()};
      Scratch scratch{hero.skeleton};
      state.play(0, state_index);
      return glm::length(state.advance(0.5F, scratch).translation);
    };
    CHECK(travel_in(0) == 0);
    CHECK(std::isfinite(travel_in(1)));  // A stand-in has no duration, and is in this blend.
    CHECK(overrides.set("dance", real));
    CHECK(travel_in(0) == doctest::Approx(std::hypot(0.3, 1) / 2).epsilon(0.01));
  }
}

TEST_CASE("a blob of clips that would have none of those named is refused") {
  Importer importer{.options = {.new_clips_only = true}};
  check_contains(error_of([&] {
                   importer.read({clip_file("walk"), {"hero.json", kWithApart}});
                 }),
                 "hero.json:2:12: error: none of these clips is in the files");
  check_contains(error_of([] { described(hero(), R"({"apart": ["a", "a"]})"); }), "already");
  check_contains(
      error_of([] { described(hero(), R"({"apart": "a", "clips": {"a": {"warp": 1}}})"); }),
      "warp");
}

}  // namespace
}  // namespace tendon::test
