#include "described.hpp"
#include "support/json_examples.hpp"
#include "tendon/importers/scene_animator.hpp"

namespace tendon::test {
namespace {

using importers::SceneAnimator;
using enum Comparison;

constexpr const char* kEveryKey =
    R"({"masks": {"legs": "LeftUpLeg", "arm": "LeftArm"}, "animator": {
  "parameters": {"x": 0.5, "on": true, "hit": "trigger"},
  "layers": {
    "z": {"states": {"plane": {"blend": ["on", "x"], "clips": {"run": [1, 2], "idle": [0, 0]}}}},
    "a": {"mask": "arm", "weight": [0.5, "x"],
          "states": {"off": null, "back": {"clip": "take", "speed": -2},
                     "line": {"blend": "x", "clips": {"walk": 3}, "speed": "on"}},
          "transitions": [
            {"from": ["off", "back"], "to": "line", "after": 0.75, "duration": 0.5,
             "inertial": true},
            {"to": "off", "keep_phase": true,
             "when": "hit && !on && x<1 && x <= 2 && x == -3 && x != 4 && x >= 5 && x > 6e0"}]}}}})";

TEST_CASE("every key of an animator reaches the blob, and comes back from it") {
  const Compiled compiled{described(hero(), kEveryKey), {.tolerance = 1e-2}};
  const auto [parameters, layers] = *importers::decompile(compiled.asset).animator;
  REQUIRE(parameters.size() == 3);
  CHECK((parameters[0].initial == 0.5 && parameters[1].initial == 1));
  CHECK((!parameters[1].is_trigger && parameters[2].is_trigger));

  REQUIRE(layers.size() == 2);
  const SceneAnimator::State& plane = layers[0].states.at(0);
  CHECK((plane.x_parameter == "on" && plane.y_parameter == "x"));
  CHECK((plane.clips.at(0).clip == "run" && plane.clips[0].position == glm::dvec2{1, 2}));
  CHECK((layers[0].mask.empty() && layers[0].weight == 1));

  const auto& [name, states, transitions, mask, weight, weight_parameter, root_motion] = layers[1];
  CHECK((name == "a" && mask == "arm" && weight == 0.5 && weight_parameter == "x"));
  REQUIRE(states.size() == 3);
  CHECK(states[0].clips.empty());
  CHECK((states[1].clips.at(0).clip == "take" && states[1].speed == -2));
  CHECK((states[2].speed_parameter == "on" && states[2].y_parameter.empty()));

  REQUIRE(transitions.size() == 3);
  CHECK((transitions[1].from == "back" && transitions[1].to == "line"));
  CHECK((transitions[1].after_cycles == 0.75 && transitions[1].duration == 0.5));
  CHECK((transitions[1].inertial && !transitions[1].keep_phase));
  CHECK((transitions[2].from.empty() && transitions[2].keep_phase));
  const std::vector<SceneAnimator::Condition> expected{
      {"hit", kNotEqual, 0}, {"on", kEqual, 0},   {"x", kLess, 1},           {"x", kLessOrEqual, 2},
      {"x", kEqual, -3},     {"x", kNotEqual, 4}, {"x", kGreaterOrEqual, 5}, {"x", kGreater, 6}};
  CHECK(std::ranges::equal(transitions[2].conditions, expected, [](const auto& a, const auto& b) {
    return a.parameter == b.parameter && a.comparison == b.comparison && a.value == b.value;
  }));
}

TEST_CASE("buffers, half-lives, offsets and locks reach the blob, and come back from it") {
  const Compiled first{described(hero(), R"({"animator": {
    "parameters": {"hit": {"trigger": 0.25}, "x": {"value": 2, "half_life": 0.5},
                   "y": {"half_life": 1}, "go": "trigger"},
    "layers": {"l": {"states": {"a": "idle", "b": "walk"}, "transitions": [
      {"to": "b", "when": "hit", "offset": 0.75},
      {"to": "a", "when": "go", "interruptible": false},
      {"to": "a", "after": 1}]}}}})")};
  const Compiled second{importers::decompile(first.asset)};
  const auto [parameters, layers] = *importers::decompile(second.asset).animator;
  const auto numbers = [](const SceneAnimator::Parameter& each) {
    return std::tuple{each.is_trigger, each.initial, each.buffer_seconds, each.half_life};
  };
  CHECK(numbers(parameters.at(0)) == std::tuple{true, 0, 0.25, 0});
  CHECK(numbers(parameters.at(1)) == std::tuple{false, 2, 0, 0.5});
  CHECK(numbers(parameters.at(2)) == std::tuple{false, 0, 0, 1});
  CHECK(numbers(parameters.at(3)) == std::tuple{true, 0, 0, 0});
  const std::vector<SceneAnimator::Transition>& transitions = layers.at(0).transitions;
  CHECK((transitions.at(0).offset_cycles == 0.75 && transitions[0].interruptible));
  CHECK((transitions.at(1).offset_cycles == 0 && !transitions[1].interruptible));
  CHECK((transitions.at(2).offset_cycles == 0 && transitions[2].interruptible));
}

TEST_CASE("a group stands for its states, each once, and without the one that is entered") {
  const auto sources = [](const std::string& from) {
    const Scene scene = described(hero(), R"({"animator": {"layers": {"l": {
      "states": {"a": null, "b": null, "c": null, "d": null},
      "groups": {"low": ["b", "a"], "most": ["low", "c", "a"]},
      "transitions": {"to": "b", "after": 1, "from": )" +
                                              from + "}}}}}");
    std::string names;
    for (const auto& transition : scene.animator->layers[0].transitions) names += transition.from;
    return names;
  };
  CHECK(sources(R"("low")") == "a");
  CHECK(sources(R"("most")") == "ac");
  CHECK(sources(R"(["d", "most", "low", "c"])") == "dac");
  CHECK(sources(R"(["low", "b"])") == "ab");
}

TEST_CASE("groups cannot stand for more than memory holds") {
  std::string states = R"("s0": null)";
  std::string all = R"("s0")";
  std::string groups;
  std::string transitions = R"({"to": "s0", "after": 1})";
  for (int i = 1; i < 1100; ++i) {
    states += fmt::format(R"(, "s{}": null)", i);
    all += fmt::format(R"(, "s{}")", i);
    groups += fmt::format(R"(, "g{}": "all")", i);
    transitions += R"(, {"from": "all", "to": "s0", "after": 1})";
  }
  const auto error = [&](const std::string& rest) {
    return error_of([&] {
      described(hero(), R"({"animator": {"layers": {"l": {"states": {)" + states +
                            R"(}, "groups": {"all": [)" + all + "]" + rest + "}}}}");
    });
  };
  check_contains(error(groups + "}"), "the groups hold too many states");
  check_contains(error(R"(}, "transitions": [)" + transitions + "]"), "too many transitions");
}

TEST_CASE("each example of the description's page imports without a remark") {
  const std::vector<std::string> examples = json_examples("description.md");
  REQUIRE(examples.size() == 7);
  for (const std::string& example : examples) {
    INFO(example);
    Importer importer;
    const Compiled compiled{importer.read({{"hero.tendon", blob_of(hero())}, {"d.json", example}}),
                            {.tolerance = 1e-2}};
    check_warnings(importer.report, {});
    CHECK(importer.report.notes.empty());
  }
}

TEST_CASE("the example of the docs imports and plays") {
  const std::vector<std::string> examples = json_examples("animator.md");
  REQUIRE(examples.size() == 1);
  Importer importer;
  const Compiled compiled{
      importer.read({{"hero.tendon", blob_of(hero())}, {"hero.JSON", examples[0]}}),
      {.tolerance = 1e-2}};
  check_warnings(importer.report, {});
  CHECK(importer.report.files_read.size() == 2);
  CHECK(!compiled.asset.find_clip("take"));

  const Animator animator = Animator::of(compiled.asset).value();
  AnimatorState state{animator};
  Scratch scratch{compiled.skeleton};
  state.set(animator.find_parameter("speed").value(), 1);
  state.advance(1, scratch);
  CHECK(animator.state_name(0, state.current_state(0)) == "move");
  int steps = 0;
  check_near(state.advance(1, scratch, [&](const Event&) { ++steps; }).translation, {0.3, 0, 1},
             5e-3);
  CHECK(steps == 2);
}

/// A state of `count` blends, each within the last. Each plays "idle" at x = 0 and the next blend
/// at x = 1, where the innermost plays "walk". Their places are lists, which lie deepest.
std::string nested_blends(int count) {
  std::string clips = R"("walk": [1, 0])";
  for (int blend = count; blend > 1; --blend) {
    clips = fmt::format(
        R"("blend{}": {{"at": [1, 0], "blend": ["x", "y"], "clips": {{"idle": [0, 0], {}}}}})",
        blend, clips);
  }
  return R"({"clips": {"walk": {"root_motion": "Hips"}}, "animator": {)"
         R"("parameters": {"x": 0.9, "y": 0}, "layers": {"l": {"states": {"s": {)"
         R"("blend": ["x", "y"], "clips": {"idle": [0, 0], )" +
         clips + "}}}}}}}";
}

TEST_CASE("eight blends nest, and each passes on its share of the weight") {
  const Compiled compiled{described(hero(), nested_blends(8)), {.tolerance = 1e-2}};
  const Animator animator = Animator::of(compiled.asset).value();
  Scratch scratch{compiled.skeleton};
  const auto distance_at = [&](float x) {
    AnimatorState state{animator};
    state.set(animator.find_parameter("x").value(), x);
    return state.advance(0.5F, scratch).translation.z;
  };
  REQUIRE(distance_at(1) > 0.1);
  CHECK(distance_at(0.9F) / distance_at(1) == doctest::Approx(std::pow(0.9, 8)).epsilon(1e-3));
}

TEST_CASE("a ninth blend is refused by its name, and not for the depth of the JSON") {
  for (const int count : {9, 20}) {
    const std::string json = nested_blends(count);
    check_contains(error_of([&] { described(hero(), json); }),
                   fmt::format("d.json:1:{}: error: too many blends in one state; the limit is 8",
                               json.find(R"("blend9")") + 1));
  }
}

TEST_CASE("a later description builds on an earlier one, and replaces its animator") {
  const std::string animator = R"("animator": {"layers": {"l": {"states": {"s": "cut"}}}}})";
  Importer importer;
  const Scene scene = importer.read(
      {{"hero.tendon", blob_of(hero())},
       {"a.json", R"({"clips": {"cut": {"from": "take"}}, "masks": {"m": "Hips"},)" + animator},
       {"b.json", R"({"masks": {"m": "Head"},)" + animator}});
  check_warnings(importer.report, {"b.json:1:37: warning: this replaces the animator"});
  REQUIRE(scene.masks.size() == 1);
  CHECK(scene.masks[0].weights[0] == 0);
}

TEST_CASE("the compiler names the faults of an animator that was made in code") {
  const auto error = [](const std::function<void(SceneAnimator&)>& spoil) {
    SceneAnimator animator{{{"x"}}, {{"body", {{"idle", {{"still"}}}}}}};
    spoil(animator);
    Scene scene = chain(1);
    scene.clips = {{"still"}};
    scene.animator = std::make_shared<SceneAnimator>(animator);
    return error_of([&] { const Compiled compiled{scene}; });
  };
  CHECK(error([](auto&) {}) == "no error");
  check_contains(error([](auto& a) { a.layers[0].states[0].clips[0].clip = "stil"; }),
                 R"(layer "body", state "idle": there is no clip "stil"; the choices are "still")");
  check_contains(error([](auto& a) { a.parameters.push_back({"x"}); }), "two parameters are \"x\"");
  check_contains(error([](auto& a) { a.layers[0].states.clear(); }), "it has no states");
  check_contains(error([](auto& a) { a.layers[0].mask = "arm"; }), "there is no mask \"arm\"");
  check_contains(error([](auto& a) {
                   a.layers[0].transitions = {{"idle", "run"}};
                 }),
                 "there is no state \"run\"");
  check_contains(error([](auto& a) { a.layers[0].states[0].clips.resize(33); }), "the limit is 32");
  check_contains(error([](auto& a) { a.layers[0].weight = NAN; }), "its weight is not within");
}

}  // namespace
}  // namespace tendon::test
