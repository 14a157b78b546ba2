#include "scene/channels.hpp"

#include <set>

namespace tendon::importers {

std::vector<SceneChannel> all_channels(const Scene& scene) {
  std::vector<SceneChannel> channels;
  std::set<std::string_view> names;
  const auto add = [&](const std::string& name, double rest) {
    if (names.insert(name).second) channels.push_back({name, rest});
  };
  for (const SceneChannel& channel : scene.channels) add(channel.name, channel.rest);
  for (const SceneMesh& mesh : scene.meshes) {
    for (const SceneMorph& morph : mesh.morphs) add(morph.channel, 0);
  }
  for (const SceneClip& clip : scene.clips) {
    for (const SceneCurve& curve : clip.curves)
      add(curve.channel, clip.additive ? 0 : curve.keys.front().value);
    for (const SceneCurve& curve : clip.curves) {
      if (curve.driver && !curve.driver->empty()) add(*curve.driver, 0);
    }
  }
  return channels;
}

}  // namespace tendon::importers
