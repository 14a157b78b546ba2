#pragma once

#include "load/description/description.hpp"
#include "support/people.hpp"
#include "support/seeds.hpp"

namespace tendon::test {

/// A person with the clips "idle", "walk", "run" and "take", each of frames 0 to 30 at 30 Hz.
inline Scene hero() {
  Scene scene = person();
  for (const char* name : {"idle", "walk", "run", "take"})
    scene.clips.push_back(dance(scene, name));
  return scene;
}

inline Scene described(Scene scene, const std::string& json) {
  importers::Report report;
  keep_as_seed("d.json", json);
  apply_description(scene, {"d.json", json}, {}, {{}, report});
  return scene;
}

}  // namespace tendon::test
