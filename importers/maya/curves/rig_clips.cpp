#include "maya/curves/rig_clips.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "maya/curves/document.hpp"
#include "scene/timeline.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::maya {
namespace {

// Gives a curve to each channel that has none and stands at another value than in `other`.
void key_differing_channels(Scene& played, const Scene& other) {
  std::map<std::string_view, double> rests;
  for (const SceneChannel& channel : other.channels) rests.emplace(channel.name, channel.rest);
  std::vector<SceneCurve>& curves = played.clips.front().curves;
  for (const SceneCurve& curve : curves) rests.erase(curve.channel);
  for (const SceneChannel& channel : played.channels) {
    const auto rest = rests.find(channel.name);
    if (rest == rests.end() || rest->second == channel.rest) continue;
    curves.emplace_back(constant_curve(channel.rest)).channel = channel.name;
  }
}

}  // namespace

bool has_same_joints(const Scene& a, const Scene& b) {
  return std::ranges::equal(a.joints, b.joints, {}, &SceneJoint::name, &SceneJoint::name);
}

void subtract_clip(const Scene& below, Scene& played) {
  SceneClip& clip = played.clips.front();
  const SceneClip& base = below.clips.front();
  clip.additive = true;
  clip.motion.pose_at = [whole = clip.motion.pose_at, less = base.motion.pose_at](
                            double seconds, std::span<Trs> pose) {
    std::vector<Trs> under(pose.size());
    whole(seconds, pose);
    less(seconds, under);
    std::ranges::transform(pose, under, pose.begin(), difference);
  };
  std::vector<Knot> frames;
  for (const double seconds : clip.motion.frames) frames.push_back({seconds});
  // The same tracks reach the rig on any layers, so both clips have curves for the same channels.
  for (std::size_t i = 0; i < std::min(clip.curves.size(), base.curves.size()); ++i) {
    SceneCurve change = fit_curve(frames, [&](double seconds) {
      return evaluate(clip.curves[i], seconds) - evaluate(base.curves[i], seconds);
    });
    change.channel = clip.curves[i].channel;
    clip.curves[i] = std::move(change);
  }
}

void add_rig_clip(SceneClip clip, Scene played, const Scene& model, Scene& scene) {
  if (!clip.additive) key_differing_channels(played, model);
  if (!has_same_joints(played, scene)) scene.joints = std::move(played.joints);
  clip.motion = std::move(played.clips.front().motion);
  std::set<std::string> keyed;
  for (const SceneCurve& curve : clip.curves) keyed.insert(curve.channel);
  std::set<std::string> known;
  for (const SceneChannel& channel : scene.channels) known.insert(channel.name);
  for (SceneCurve& curve : played.clips.front().curves) {
    if (keyed.insert(curve.channel).second) clip.curves.push_back(std::move(curve));
  }
  for (const SceneChannel& channel : played.channels) {
    if (keyed.contains(channel.name) && !known.contains(channel.name)) {
      scene.channels.push_back(channel);
    }
  }
  scene.clips.push_back(std::move(clip));
}

}  // namespace tendon::importers::maya
