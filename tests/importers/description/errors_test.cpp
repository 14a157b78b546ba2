#include "described.hpp"

namespace tendon::test {
namespace {

/// The error must be at the `@`, which is taken out of the one-line description.
void check_error(const std::string& marked, std::string_view cause) {
  static const Scene kHero = hero();
  INFO(marked);
  const std::string error = error_of([&] { described(kHero, replaced(marked, "@", "")); });
  check_contains(error, fmt::format("d.json:1:{}: error: ", marked.find('@') + 1));
  check_contains(error, cause);
}

void check_clip_error(const std::string& entry, std::string_view cause) {
  check_error(R"({"clips": {"walk": {)" + entry + "}}}", cause);
}

void check_layer_error(const std::string& layer, std::string_view cause) {
  check_error(R"({"animator": {"parameters": {"x": 0}, "layers": {"l": {)" + layer + "}}}}", cause);
}

void check_transition_error(const std::string& transition, std::string_view cause) {
  check_layer_error(R"("states": {"s": null}, "transitions": [)" + transition + "]", cause);
}

TEST_CASE("bad JSON is refused at its place") {
  check_error(R"({"drop": ["idle",@]})", "bad JSON: unexpected ']'");
  check_error(R"({"drop": [] @)", "bad JSON: unexpected end of input");
  check_error(R"({/* ", */ "drop": [], @"drop": []})", "the key \"drop\" is given twice");
  check_error("@[]", "expected an object");
  check_error(std::string(64, '[') + "@" + std::string(100'000, '['), "nested more than 64 deep");
  check_contains(error_of([] { described(hero(), "{\r\n// one\r\n  \"drop\": 7}"); }),
                 "d.json:3:11: error: expected a name in quotes, found 7");
}

TEST_CASE("an unknown key or name lists what there is, nearest first") {
  check_error(R"({@"mask": {}})", R"(unknown key "mask"; the keys here are "clips", )");
  check_error(R"({"clips": {@"walks": {}}})", R"(no clip "walks"; the choices are "walk", )");
  check_error(R"({"masks": {"m": ["Hips", @"lefthand"]}})", R"(the choices are "LeftHand", )");
  check_error(R"({"masks": {"m": {"channels": @"smile"}}})", "no channel \"smile\", nor any other");
  check_clip_error(R"("wrap": @"repeat")", "\"loop_open\"");
}

TEST_CASE("the faults of a clip are named") {
  check_clip_error(R"("frames": [0, @31])", "clip \"walk\" has only frames 0 to 30");
  check_clip_error(R"("frames": @[9, 3])", "ends before it starts");
  check_clip_error(R"("frames": @[9])", "expected [first, last], found a list of 1");
  check_clip_error(R"("events": {"e": @"2s"})", "2 s is outside clip \"walk\", which lasts 1 s");
  check_clip_error(R"("events": {"e": @"2"})", "seconds such as \"0.5s\"");
  check_clip_error(R"("root_motion": @{"yaw": true})", "this needs the key \"joint\"");
  check_clip_error(R"("retarget": @"missing.bvh")", "there is no file \"missing.bvh\"");
  check_clip_error(R"(@"joint_map": {})", "needs \"retarget\"");
  check_error(R"({"clips": {"run": {"additive": true}, "walk": {"additive": {"clip": @"run"}}}})",
              "clip \"run\" is additive");
  check_error(
      R"({"clips": {"run": {"root_motion": "Hips"}, "b": {"from": "run", "root_motion": @"Hips"}}})",
      "extracted already");
  check_error(R"({"masks": {"m": {"joints": {"Hips": @1.5}}}})", "a number from 0 to 1, found 1.5");
}

TEST_CASE("a chain of derived clips has a limit") {
  std::string entries = R"({"clips": {"c0": {"from": "walk"})";
  for (int i = 1; i < 32; ++i) entries += fmt::format(R"(, "c{}": {{"from": "c{}"}})", i, i - 1);
  check_error(entries + R"(, "last": {"from": @"c31"}}})", "more than 32 clips");
}

TEST_CASE("the faults of an animator are named") {
  check_error(R"({"animator": {"parameters": {"x": @"number"}}})", "true, false or \"trigger\"");
  check_error(R"({"animator": {"parameters": {@"a<b": 0}}})", "cannot hold <");
  check_layer_error(R"("states": @{})", "there are no states");
  check_layer_error(R"("states": {"s": null}, "weight": @"y")", "there is no parameter \"y\"");
  check_layer_error(R"("states": {"s": {"blend": "x", "clips": {"walk": 1, "run": @1}}})",
                    "\"walk\" is there already");
  check_layer_error(R"("states": {"s": {"blend": ["x", "x"], "clips": {"walk": @1}}})", "[x, y]");
  check_layer_error(R"("states": {"s": {@"clip": "run", "blend": "x"}})", "either \"clip\"");
  check_transition_error(R"(@{"to": "s"})", R"(needs "when" or "after")");
  check_transition_error(R"({"to": @"t", "after": 1})", "there is no state \"t\"");
  check_transition_error(R"({"to": "s", "after": 1, "duration": @-1})", "a number from 0");
  check_transition_error(R"({"to": "s", "when": @"x && y > 1"})", "there is no parameter \"y\"");
  for (const std::string when : {"x = 1", "x > y", "x || x", "x &&", "!x > 1", "> 1"}) {
    check_transition_error(R"({"to": "s", "when": @")" + when + "\"}", "expected conditions such");
  }
}

TEST_CASE("the faults of buffered triggers, damped numbers and offsets are named") {
  const auto check_parameter_error = [](const std::string& value, std::string_view cause) {
    check_error(R"({"animator": {"parameters": {"x": )" + value + "}}}", cause);
  };
  check_parameter_error(R"({"trigger": @-1})", "a number from 0");
  check_parameter_error(R"({"trigger": @true})", "expected a number, found true");
  check_parameter_error(R"(@{"trigger": 1, "half_life": 1})", "has no other key");
  check_parameter_error(R"(@{"value": 1})", R"(needs the key "half_life")");
  check_parameter_error(R"({"half_life": @-1})", "a number from 0");
  check_parameter_error(R"({@"halflife": 1})", R"("half_life")");
  check_transition_error(R"({"to": "s", "after": 1, "offset": @-1})", "a number from 0");
  check_transition_error(R"({"to": "s", "after": 1, @"offset": 0.5, "keep_phase": true})",
                         R"(either at an "offset" or by "keep_phase")");
  check_transition_error(R"({"to": "s", "after": 1, "interruptible": @0})", "true or false");
}

TEST_CASE("the faults of groups are named") {
  const auto check_group_error = [](const std::string& rest, std::string_view cause) {
    check_layer_error(R"("states": {"s": null, "t": null}, "groups": )" + rest, cause);
  };
  check_group_error(R"({@"s": "t"})", R"("s" is a state; give the group another name)");
  check_group_error(R"({"g": @[]})", "a state, or a list of states");
  check_group_error(R"({"g": ["s", @"g"]})", R"(no state or earlier group "g")");
  check_group_error(R"({"g": @"h", "h": "s"})", R"(no state or earlier group "h")");
  check_group_error(R"({"g": "s"}, "transitions": {"to": @"g", "after": 1})", "is a group");
  check_group_error(R"({"g": "s"}, "transitions": {"from": @"g", "to": "s", "after": 1})",
                    R"(no state but "to")");
}

TEST_CASE("the faults of sockets and curves are named") {
  check_error(R"({"sockets": {"s": @{}}})", R"(needs the key "joint")");
  check_error(R"({"sockets": {"s": {"joint": @"s"}}})", R"(there is no joint "s")");
  check_error(R"({"sockets": {@"Head": {"joint": "Neck"}}})", R"(a joint "Head" already)");
  check_error(R"({"sockets": {"s": {"joint": "Head", "rotation": @[0, 0, 0, 1]}}})",
              "expected degrees about [x, y, z], found a list of 4");
  check_clip_error(R"("curves": {"c": [@[0, 1]]})", R"(keys such as {"at": 0, "value": 1})");
  check_clip_error(R"("curves": {"c": @{"at": 0}})", R"(needs the key "value")");
  check_clip_error(R"("curves": {"c": {"at": @31, "value": 0}})", "only frames 0 to 30");
  check_clip_error(R"("curves": {"c": [{"at": 5, "value": 0}, {"at": @5, "value": 1}]})",
                   "later than the one before");
  check_clip_error(R"("curves": {@"c": []})", R"(no channel "c")");
  check_error(R"({"$schema": @1})", "the schema's path");
}

TEST_CASE("a description needs something to describe") {
  check_contains(import_error({{"d.json", "{}"}}), "pass the model and its clips with it");
}

TEST_CASE("the faults of springs, contacts and blends by velocity are named") {
  check_error(R"({"priorities": {"Hips": @0.5}})", "a whole number");
  check_clip_error(R"("events": {"e": {"at": 9, "until": @3}})", "ends before it starts");
  check_clip_error(R"("markers": {"m": @{"at": 9}})", "all that a marker has");
  check_error(R"({"springs": {"Head": {"inertia": @2}}})", "from 0 to 1");
  check_error(R"({"springs": {"Head": {"colliders": @"body"}}})", "no group of colliders \"body\"");
  check_error(R"({"colliders": {"body": @{"joint": "Hips"}}})", "\"radius\"");
  check_layer_error(R"("states": {"s": {"velocity": "x", "clips": @["idle", "walk"]}})",
                    "give them \"root_motion\"");
  check_layer_error(R"("states": {"s": {"velocity": "x", "clips": @{"idle": 0}}})",
                    "velocities are measured");
}

}  // namespace
}  // namespace tendon::test
