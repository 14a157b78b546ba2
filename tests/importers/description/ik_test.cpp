#include "described.hpp"
#include "support/json_examples.hpp"
#include "tendon/importers/scene_ik.hpp"

namespace tendon::test {
namespace {

using doctest::Approx;
using Limb = importers::SceneIk::Limb;

TEST_CASE("a humanoid's feet, gaze and hands are found from one word each") {
  const Scene scene = described(hero(), R"({"feet": true, "gaze": true, "hands": true})");
  const importers::SceneIk ik = *importers::decompile(Compiled{scene}.asset).ik;
  REQUIRE((ik.feet.size() == 2 && ik.gazes.size() == 1 && ik.hands.size() == 2));
  CHECK(ik.feet[0].leg == Limb{"LeftUpLeg", "LeftLeg", "LeftFoot"});
  CHECK(ik.feet[1].contact == "RightToeBase.contact");
  CHECK(ik.gazes[0].links.back().joint == "Head");
  CHECK(distance(ik.gazes[0].forward, kZ) < 1e-5);
  CHECK(ik.hands[1].arm == Limb{"RightArm", "RightForeArm", "RightHand"});
}

TEST_CASE("a gaze and a hand keep what the description says of them") {
  const Scene scene = described(hero(), R"({
    "gaze": [{"joints": {"Neck": {"share": 0.5, "max_degrees": 30}, "Head": {}}, "level": false}],
    "hands": [{"arm": ["LeftArm", "LeftForeArm", "LeftHand"], "softness": 0.1}]})");
  const importers::SceneIk ik = *importers::decompile(Compiled{scene}.asset).ik;
  REQUIRE((ik.feet.empty() && ik.gazes.size() == 1 && ik.hands.size() == 1));
  CHECK(ik.gazes[0].links.at(0).max_angle == Approx(glm::radians(30.0)));
  CHECK_FALSE(ik.gazes[0].keeps_level);
  CHECK(ik.hands[0].softness == Approx(0.1));
}

TEST_CASE("the examples of the docs give a character its feet, gaze and hands") {
  const std::vector<std::string> examples = json_examples("character.md");
  REQUIRE(examples.size() == 2);
  for (const std::string& example : examples) {
    const Compiled compiled{described(hero(), example)};
    const AnimatedCharacter character{compiled.asset};
    CHECK(character.foot_count() * character.gaze_count() * character.hand_count() > 0);
  }
}

TEST_CASE("a limb or a gaze that cannot work is refused by name") {
  const auto compile = [](const char* json) { Compiled{described(hero(), json)}; };
  CHECK_THROWS_WITH(compile(R"({"hands": [{"arm": ["LeftArm", "LeftLeg", "LeftHand"]}]})"),
                    doctest::Contains("d.json:1:32: error: this joint is not below"));
  CHECK_THROWS_WITH(compile(R"({"gaze": [{"joints": {"Hed": {}}}]})"), doctest::Contains("Hed"));
  CHECK_THROWS_WITH(compile(R"({"feet": 2})"),
                    doctest::Contains("d.json:1:10: error: expected true or a list"));
}

}  // namespace
}  // namespace tendon::test
