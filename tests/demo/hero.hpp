#pragma once

#include <doctest/doctest.h>

#include <memory>

#include "model.hpp"
#include "support/files.hpp"

namespace demo {

// Three bones. In the first second they stand. In the second they go one unit along X, and in the
// third the arm swings up through a right angle.
inline constexpr std::string_view kHeroBvh = R"(HIERARCHY
ROOT Base { OFFSET 0 0 0 CHANNELS 3 Xposition Yposition Zposition
JOINT Arm { OFFSET 0 1 0 CHANNELS 1 Zrotation
JOINT Hand { OFFSET 1 0 0 CHANNELS 1 Zrotation
End Site { OFFSET 0.2 0 0 } } } }
MOTION
Frames: 4
Frame Time: 1
0 0 0 0 0
0 0 0 0 0
1 0 0 0 0
1 0 0 90 0
)";

inline constexpr std::string_view kHeroDescription = R"({
  "clips": {
    "stand": {"from": "hero", "frames": [0, 1], "wrap": "loop"},
    "walk": {"from": "hero", "frames": [1, 2], "wrap": "loop", "root_motion": "Base",
             "events": {"step": 0.5}},
    "swing": {"from": "hero", "frames": [2, 3], "events": {"charge": {"at": 0.5, "until": 0.75}}}
  },
  "drop": "hero",
  "animator": {
    "parameters": {"speed": 0, "armed": false, "attack": "trigger"},
    "layers": {"body": {
      "states": {"idle": "stand", "move": {"blend": "speed", "clips": {"stand": 0, "walk": 1}},
                 "strike": "swing"},
      "transitions": [
        {"to": "strike", "when": "attack && armed && speed < 2"},
        {"from": "idle", "to": "move", "when": "speed > 0.1"},
        {"from": "move", "to": "idle", "when": "speed <= 0.1"},
        {"from": "strike", "to": "idle", "after": 1}]}}
  }
})";

/// A character that is not the project's, in files that a test can edit.
struct HeroFiles {
  /// Replaces every `before` in the description, and saves it.
  void edit(std::string_view before, std::string_view after) {
    REQUIRE(tendon::test::contains(text, before));
    for (std::size_t at = 0; (at = text.find(before, at)) != std::string::npos; at += after.size())
      text.replace(at, before.size(), after);
    folder.write("hero.json", text);
  }
  [[nodiscard]] std::shared_ptr<const Model> load() const {
    tendon::importers::Report report;
    return std::make_shared<const Model>(std::array{model, description}, report);
  }

  tendon::test::Folder folder;
  std::string text{kHeroDescription};
  std::string model = folder.write("hero.bvh", kHeroBvh);
  std::string description = folder.write("hero.json", text);
};

}  // namespace demo
