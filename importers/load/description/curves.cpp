#include "load/description/curves.hpp"

#include <vector>

namespace tendon::importers::description {
namespace {

std::vector<CurveKey> parse_curve_keys(const Json& json, const Clock& clock) {
  if (json.is(Json::Kind::kNumber)) return {{.value = json.number()}};
  std::vector<CurveKey> keys;
  for (const Json& entry : json.items()) {
    if (!entry.is(Json::Kind::kObject))
      entry.fail_expecting(R"(a number alone, or keys such as {"at": 0, "value": 1})");
    entry.allow_keys({"at", "value"});
    CurveKey key{.input = clock.seconds(entry.at("at")), .value = entry.at("value").number()};
    if (!keys.empty()) {
      CurveKey& last = keys.back();
      if (key.input <= last.input)
        entry.at("at").fail("a key must be later than the one before it");
      // Handles at the thirds of a span make it straight.
      last.out = key.in = glm::dvec2{key.input - last.input, key.value - last.value} / 3.0;
    }
    keys.push_back(key);
  }
  return keys;
}

}  // namespace

void set_curves(const Json& curves, const Clock& clock, SceneClip& clip, Scene& scene) {
  const Names channels{"channel", scene.channels};
  std::erase_if(clip.curves,
                [&](const SceneCurve& old) { return curves.find(old.channel) != nullptr; });
  for (const Json& json : curves.members()) {
    SceneCurve curve{json.key().string(), parse_curve_keys(json, clock)};
    if (curve.keys.empty()) {
      static_cast<void>(json.key().index_in(channels));
      continue;
    }
    if (!channels.find(curve.channel)) scene.channels.push_back({curve.channel});
    clip.curves.push_back(std::move(curve));
  }
}

void add_channels(const Json& curves, Scene& scene) {
  const Names channels{"channel", scene.channels};
  for (const Json& json : curves.members()) {
    const std::string name = json.key().string();
    if (!json.items().empty() && !channels.find(name)) scene.channels.push_back({name});
  }
}

}  // namespace tendon::importers::description
