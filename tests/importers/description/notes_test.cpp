// The notes about an animator's likely mistakes.

#include <fmt/ranges.h>

#include <random>
#include <set>
#include <sstream>

#include "described.hpp"
#include "load/description/animator.hpp"
#include "support/json_examples.hpp"
#include "tendon/animator_graph.hpp"
#include "tendon/importers/scene_motion_database.hpp"

namespace tendon::test {
namespace {

std::vector<std::string> notes_on(const std::string& json) {
  static const Scene kHero = hero();
  Scene scene = kHero;
  importers::Report report;
  apply_description(scene, {"d.json", json}, {}, {{}, report});
  CHECK(report.warnings.empty());
  return report.notes;
}

/// Has the states a, b and c, the numbers x and y, the switch "on", and the triggers "go" and
/// "hit". A layer without transitions uses every parameter.
std::string machine(const std::string& transitions) {
  return R"({"animator": {"parameters": {"x": 0, "y": 0, "on": false, "go": "trigger", )"
         R"("hit": {"trigger": 1}}, "layers": {"l": {"states": {"a": "idle", "b": "walk", )"
         R"("c": "run"}, "transitions": [)" +
         transitions +
         R"(]}, "uses": {"weight": "go", "states": {"p": {"clip": "idle", "speed": "hit"}, )"
         R"("q": {"blend": ["x", "y"], "clips": {"idle": [0, 0]}, "speed": "on"}}}}}})";
}

/// `a>b:x > 1` goes from a to b when x > 1. The first letter may be `*` for any state.
std::string arrow(std::string_view text, std::string_view more = "") {
  return fmt::format(R"({{{}"to": "{}", "when": "{}"{}{}}})",
                     text[0] == '*' ? "" : fmt::format(R"("from": "{}", )", text[0]), text[2],
                     text.substr(4), more.empty() ? "" : ", ", more);
}

/// Of the notes that hold `kind`, there must be one, at the `@`; or none, if there is no `@`.
void check_note(std::string_view kind, const std::vector<std::string>& transitions,
                std::string_view remark = "") {
  const std::string marked = machine(fmt::format("{}", fmt::join(transitions, ", ")));
  const std::size_t at = marked.find('@');
  std::vector<std::string> notes =
      notes_on(at == std::string::npos ? marked : replaced(marked, "@", ""));
  std::erase_if(notes, [&](const std::string& note) { return !contains(note, kind); });
  INFO(fmt::format("{}\n{}", fmt::join(transitions, ", "), fmt::join(notes, "\n")));
  REQUIRE(notes.size() == (at == std::string::npos ? 0 : 1));
  if (notes.empty()) return;
  check_contains(notes[0], fmt::format("d.json:1:{}: note: ", at + 1));
  check_contains(notes[0], remark);
}

constexpr std::string_view kNever = "never taken";
constexpr std::string_view kSwap = "in every frame";

TEST_CASE("a parameter that nothing uses is noted") {
  CHECK(notes_on(machine("")).empty());
  CHECK(notes_on(R"({"animator": {"parameters": {"x": 0, "y": 0,
      "idle": 0}, "layers": {"l": {"states": {"s": {"blend": "x", "clips": {
      "inner": {"at": 0, "blend": "y", "clips": {"idle": 0}}}}}}}}})") ==
        std::vector<std::string>{
            R"(d.json:2:7: note: no condition, blend, speed or weight uses the parameter "idle")"});
}

TEST_CASE("a state that no transition reaches is noted, but not those that it leads to") {
  const auto unreached = [](const std::string& transitions) {
    std::string names;
    for (const std::string& note : notes_on(machine(transitions))) {
      if (contains(note, "can reach")) names += note.at(note.find('"') + 1);
    }
    return names;
  };
  const std::string json = machine(arrow("a>b:go"));
  CHECK(notes_on(json) ==
        std::vector{fmt::format(
            R"(d.json:1:{}: note: no transition can reach the state "c" from "a", where the layer )"
            "starts; `play` can still reach it",
            json.find(R"("c")") + 1)});
  CHECK(unreached(arrow("a>b:go") + "," + arrow("b>c:go")).empty());
  CHECK(unreached(arrow("*>b:go") + "," + arrow("*>c:hit")).empty());
  CHECK(unreached(arrow("b>a:go")) == "bc");
  CHECK(unreached(arrow("c>b:go")) == "c");
  CHECK(unreached(arrow("c>b:go") + "," + arrow("b>c:go")) == "b");
  CHECK(unreached(arrow("a>b:x > 1") + "," + arrow("a>c:x > 2")) == "c");
}

TEST_CASE("a transition that an earlier one always hides is noted") {
  check_note(kNever, {arrow("a>b:x > 1"), "@" + arrow("a>c:x > 2")},
             R"(in "a", the earlier one to "b" at line 1, column 183 applies whenever it does)");
  check_note(kNever, {arrow("a>b:x >= 1"), "@" + arrow("a>c:x == 1 && y < 0")});
  check_note(kNever, {arrow("a>b:x"), "@" + arrow("a>c:x < 0")});
  check_note(kNever, {arrow("a>b:on > 0.5"), "@" + arrow("a>c:on")});
  check_note(kNever, {arrow("*>b:go"), "@" + arrow("a>c:go && on")});
  check_note(kNever, {arrow("*>b:go"), "@" + arrow("*>b:go && on")});
  check_note(kNever,
             {arrow("a>b:go", R"("after": 0.5)"), "@" + arrow("a>c:go", R"("after": 0.5)")});
  check_note(kNever, {R"({"to": "b", "after": 0.5})", "@" + arrow("a>c:go", R"("after": 1)")});
  check_note(kNever, {arrow("a>b:x > 1"), arrow("a>b:x <= 1"), "@" + arrow("a>c:y")},
             "one of the earlier ones");
  check_note(kNever, {"@" + arrow("a>b:x > 1 && x < 1")}, "cannot all hold");
}

TEST_CASE("a transition that is sometimes taken is not noted") {
  check_note(kNever, {arrow("a>c:x > 2"), arrow("a>b:x > 1")});
  check_note(kNever, {arrow("a>b:x > 1"), arrow("a>c:x >= 1")});
  check_note(kNever, {arrow("a>b:x > 0.5"), arrow("a>c:x")});
  check_note(kNever, {arrow("a>b:x > 1"), arrow("a>b:x < 1"), arrow("a>c:y")});
  check_note(kNever, {arrow("a>b:go && on"), arrow("a>c:go")});
  check_note(kNever, {arrow("a>b:go"), arrow("b>c:go")});
  check_note(kNever, {arrow("a>b:go"), arrow("*>c:go")});
  check_note(kNever, {arrow("*>b:go"), arrow("b>c:go")});
  check_note(kNever, {arrow("a>b:go"), R"({"from": ["a", "b"], "to": "c", "when": "go"})"});
  check_note(kNever, {arrow("a>b:go", R"("after": 0.5)"), arrow("a>c:go")});
}

TEST_CASE("two transitions that would swap states in every frame are noted") {
  check_note(kSwap, {arrow("a>b:x > 0.1"), "@" + arrow("b>a:x < 0.2")},
             R"(the one at line 1, column 183 can hold together, and then swap "b" and "a")");
  check_note(kSwap, {arrow("a>b:x >= 1"), "@" + arrow("b>a:x <= 1")});
  check_note(kSwap, {arrow("*>b:x"), "@" + arrow("*>c:y")});
  check_note(kSwap, {arrow("a>b:on && !go"), "@" + arrow("b>a:on")});
  check_note(kSwap, {arrow("*>c:go"), arrow("a>b:on"), "@" + arrow("b>a:on")});
}

TEST_CASE("two transitions that cannot swap states in every frame are not noted") {
  check_note(kSwap, {arrow("a>b:x > 1"), arrow("b>a:x <= 1")});
  check_note(kSwap, {arrow("a>b:on"), arrow("b>a:on < 1")});
  check_note(kSwap, {arrow("a>b:go"), arrow("b>a:go")});
  check_note(kSwap, {arrow("a>b:hit"), arrow("b>a:on")});
  check_note(kSwap, {arrow("a>b:on"), arrow("b>a:on", R"("after": 1)")});
  check_note(kSwap, {arrow("a>b:on", R"("interruptible": false)"), arrow("b>a:on")});
  check_note(kSwap, {arrow("b>c:x > 1"), arrow("a>b:x > 2"), arrow("b>a:y")});
}

TEST_CASE("the notes agree with what the runtime does at every value of the parameters") {
  // The bounds are 0 and 1, so these values stand for all.
  constexpr std::array kValues{-1.0F, 0.0F, 0.5F, 1.0F, 2.0F};
  constexpr std::array kSigns{"<", "<=", "==", "!=", ">=", ">"};
  std::mt19937 random{1};
  const auto pick = [&](std::string_view letters) { return letters[random() % letters.size()]; };
  const auto condition = [&] {
    return fmt::format("{} {} {}", pick("xy"), kSigns.at(random() % kSigns.size()), pick("01"));
  };
  Scene figure = chain(1);
  for (const char* name : {"idle", "walk", "run"}) figure.clips.push_back(slide(name, 1, {0, 1}));

  for (int round = 0; round < 200; ++round) {
    std::vector<std::string> transitions(5);
    for (std::string& transition : transitions) {
      const std::string when = random() % 2 == 0 ? condition() : condition() + " && " + condition();
      transition = arrow(fmt::format("{}>{}:{}", pick("abc*"), pick("abc"), when));
    }
    const std::string json = machine(fmt::format("{}", fmt::join(transitions, ",")));
    const Compiled compiled{described(figure, json)};
    const Animator animator = Animator::of(compiled.asset).value();
    Scratch scratch{compiled.skeleton};
    std::set<std::optional<std::size_t>> taken{std::nullopt};
    bool swaps = false;
    for (std::size_t trial = 0; trial < 3 * kValues.size() * kValues.size(); ++trial) {
      AnimatorState state{animator};
      const std::size_t start = trial % 3;
      state.play(0, start);
      state.set(0, kValues.at(trial / 3 % kValues.size()));
      state.set(1, kValues.at(trial / 3 / kValues.size()));
      state.advance(0.01F, scratch);
      taken.insert(layer_status(state, 0).transition);
      const bool has_left = state.current_state(0) != start;
      state.advance(0.01F, scratch);
      swaps |= has_left && state.current_state(0) == start;
    }
    const std::vector<std::string> notes = notes_on(json);
    const auto count = [&](std::string_view kind) {
      return std::ranges::count_if(notes, [&](const auto& note) { return contains(note, kind); });
    };
    INFO(json);
    CHECK(count(kNever) == std::ssize(transitions) + 1 - std::ssize(taken));
    CHECK((count(kSwap) > 0) == swaps);
  }
}

TEST_CASE("the animators of the demo and of the docs get no notes") {
  std::vector<std::string> texts{read_bytes(TENDON_DOCS "/../demo/character/character.json")};
  for (const char* page : {"animator.md", "getting-started.md", "motion-matching.md"})
    texts.push_back(json_examples(page).back());
  for (const std::string& each : texts) {
    INFO(each);
    // Their models are not at hand, so every word in quotes is made a clip and a mask.
    Scene scene{.motion_database = std::make_shared<importers::SceneMotionDatabase>()};
    std::istringstream stream{each};
    for (std::string word; std::getline(stream, word, '"');) {
      scene.clips.push_back({.name = word, .root_motion = {{}}});
      scene.masks.push_back({word});
    }
    importers::Report report;
    const importers::Text text{{"d.json", each}, {{}, report}};
    const auto json = importers::Json::parse(text, {.deepest = 64, .comments = true});
    importers::description::parse_animator(
        json.at("animator"), importers::description::AnimatorScope::of(scene), report);
    CHECK(report.notes.empty());
  }
}

TEST_CASE("a layer that is too large to reason about gets no notes") {
  std::vector<std::string> states;
  std::vector<std::string> transitions;
  for (int i = 0; i < 400; ++i) {
    states.push_back(fmt::format(R"("s{}": null)", i));
    transitions.push_back(fmt::format(R"({{"to": "s{0}", "when": "x == {0}"}})", i));
  }
  CHECK(notes_on(fmt::format(R"({{"animator": {{"parameters": {{"x": 0}}, "layers": {{"l": {{)"
                             R"("states": {{{}}}, "transitions": [{}]}}}}}}}})",
                             fmt::join(states, ","), fmt::join(transitions, ",")))
            .empty());
}

}  // namespace
}  // namespace tendon::test
