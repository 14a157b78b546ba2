// What `info` says of animators, springs and motion databases.

#include <nlohmann/json.hpp>

#include "importers/cli/command.hpp"
#include "support/wanderer.hpp"

namespace tendon::test {
namespace {

constexpr const char* kKicker = R"({"masks": {"all": "hips"}, "animator": {
  "parameters": {"x": {"value": 0.1, "half_life": 0.2}, "hit": {"trigger": 0.3}, "on": true},
  "layers": {"body": {"mask": "all", "weight": [0.5, "on"],
    "states": {"none": null, "kick": {"clip": "kick", "speed": "x"},
               "tree": {"blend": "x", "clips": {"kick": 0,
                        "inner": {"at": 1, "blend": ["on", "x"], "clips": {"kick": [0, 0]}}}}},
    "transitions": [
      {"to": "kick", "when": "hit && !on && x >= 0.7", "offset": 0.25, "interruptible": false},
      {"from": "kick", "to": "tree", "after": 0.9, "duration": 0.1, "inertial": true}]}}}})";

/// Imports kick.bvh with the description, as a.tendon.
void import_kick(const Workspace& space, const std::string& description) {
  space.write("d.json", description);
  space.output({"import", "kick.bvh", "d.json", "-o", "a.tendon"});
}

nlohmann::json info_of(const Workspace& space) {
  return nlohmann::json::parse(space.output({"info", "a.tendon", "--json"}));
}

TEST_CASE("info lists an animator") {
  const Workspace space;
  import_kick(space, kKicker);
  check_contains(space.output({"info", "a.tendon"}), R"(
parameters (3)
  x: 0.1, half-life 0.2 s
  hit: trigger, buffered for 0.3 s
  on: 1
layers (1)
  body, mask all, weight 0.5 x on
    states (3)
      none: nothing
      kick: kick, speed x
      tree: kick, (kick by on and x) by x
    transitions (2)
      (any) -> kick: hit && !on && x >= 0.7; 0.2 s, offset 0.25, not interruptible
      kick -> tree: after 0.9; 0.1 s, inertial
)");
  const nlohmann::json animator = info_of(space).at("animator");
  CHECK(animator.at("parameters").at(1) == R"({"name": "hit", "value": 0, "trigger": true,
    "buffer_seconds": 0.3, "half_life": 0})"_json);
  const nlohmann::json& layer = animator.at("layers").at(0);
  CHECK((layer.at("mask") == "all" && layer.at("weight_parameter") == "on"));
  CHECK(layer.at("states").at(2) == R"({"name": "tree", "clips": ["kick", "kick"], "blend": ["x"],
    "by_velocity": false, "matching": false, "speed": 1, "speed_parameter": null})"_json);
  CHECK(layer.at("transitions").at(0) == R"({"from": null, "to": "kick",
    "when": "hit && !on && x >= 0.7", "after": 0, "duration": 0.2, "offset": 0.25,
    "inertial": false, "keep_phase": false, "interruptible": false, "fade_mask": null})"_json);
}

TEST_CASE("info lists springs, colliders and a motion database") {
  const Workspace space;
  space.write("a.tendon", blob_of(wanderer()));
  const std::string text = space.output({"info", "a.tendon"});
  check_contains(text, "  LeftForeArm: 2 Hz, drag 6, gravity 9.8, inertia 1, keeps out of leg\n");
  check_contains(text, "colliders (1)\n  leg: capsule on LeftUpLeg\n");
  check_contains(text, "motion database: 360 frames");  // 12 s at 30 Hz.
  check_contains(text, "to 12 s, tagged late\n");
  check_contains(text, "move: motion matching\n");

  const nlohmann::json info = info_of(space);
  CHECK(info.at("springs").at(0) == R"({"joint": "LeftForeArm", "frequency": 2, "drag": 6,
    "gravity": [0, -9.8, 0], "inertia": 1, "centre": null, "radius": 0, "colliders": ["leg"]})"_json);
  check_contains(space.output({"info", "a.tendon", "--json"}), R"("gravity": [0, -9.8, 0])");
  CHECK(info.at("colliders") ==
        R"([{"group": "leg", "joint": "LeftUpLeg", "shape": "capsule", "radius": 0.08}])"_json);
  const nlohmann::json& database = info.at("motion_database");
  CHECK(database.at("frames") == 360);
  CHECK(database.at("ranges").at(0).at("tags").at(0) == "early");
  CHECK(database.at("feet") == R"(["LeftToeBase", "RightToeBase"])"_json);
}

TEST_CASE("without an animator, info has none to list or to draw") {
  const Workspace space;
  import_kick(space, "{}");
  const nlohmann::json info = info_of(space);
  CHECK((info.at("animator").is_null() && info.at("motion_database").is_null()));
  CHECK((info.at("springs").empty() && info.at("colliders").empty()));
  const Outcome drawn = space.run({"info", "a.tendon", "--graphviz"});
  CHECK((drawn.status == 1 && drawn.out.empty()));
  check_contains(drawn.err, "a.tendon: error: there is no animator to draw");
  CHECK(space.run({"info", "a.tendon", "--graphviz", "--json"}).status == 2);
}

TEST_CASE("the graph has a node for each state and an arrow for each transition") {
  const Workspace space;
  import_kick(space, kKicker);
  const std::string graph = space.output({"info", "a.tendon", "--graphviz"});
  check_contains(graph, R"(state_0_0 [label="none\nnothing", peripheries=2];)");
  check_contains(graph, R"(any_0 -> state_0_1 [label="1: hit &amp;&amp; !on)");
  check_contains(graph, R"(state_0_1 -> state_0_2 [label="2: after 0.9"];)");
}

TEST_CASE("the graph quotes names that mean something to Graphviz") {
  const Workspace space;
  import_kick(space, R"({"animator": {"layers": {"}\"": {
    "states": {"a\\": "kick", "\\N &lt; é\n": "kick"}}}}})");
  const std::string graph = space.output({"info", "a.tendon", "--graphviz"});
  check_contains(graph, R"(label="}\"";)");
  check_contains(graph, R"([label="a\\\nkick")");
  check_contains(graph, R"([label="\\N &amp;lt; é\\x0)");
}

}  // namespace
}  // namespace tendon::test
