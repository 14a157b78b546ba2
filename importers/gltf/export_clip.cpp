#include "gltf/export_clip.hpp"

#include <fmt/format.h>

#include <set>

#include "gltf/export_mesh.hpp"
#include "gltf/resample.hpp"
#include "scene/curve.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::gltf {
namespace {

using Pose = std::vector<Trs>;
using Weights = std::vector<double>;

// How far a line between keys may stray: in radians, scale, weight or sizes of the skeleton.
constexpr double kTolerance = 2e-4;

// One property of one node.
struct KeyedProperty {
  int node = 0;
  const char* path = "";
  std::size_t width = 3;        // Of an element, as glTF counts them.
  std::vector<float> values{};  // The same number for each key.
  std::vector<float> rest{};    // For one key.
};

class AnimationWriter {
 public:
  AnimationWriter(Writer& writer, const std::string& name) : writer_{writer} {
    animation_.name = as_utf8(name);
  }

  /// A track that never leaves its rest value is left out, unless it is the first: the clip needs
  /// one to give its duration.
  template <class Value>
  void add_track(std::span<const Key<Value>> keys, const KeyedProperty& track) {
    const std::size_t width = track.rest.size();
    const auto value = [&](std::size_t key) {
      return std::span{track.values}.subspan(key * width, width);
    };
    std::vector<bool> changes(keys.size());
    bool glides = false;
    for (std::size_t key = 1; key < keys.size(); ++key) {
      changes[key] = !std::ranges::equal(value(key), value(key - 1));
      glides = glides || (changes[key] && !keys[key].jumped);
    }
    const bool still = std::find(changes.begin(), changes.end(), true) == changes.end();
    if (still && std::ranges::equal(value(0), track.rest) && !animation_.channels.empty()) return;

    std::vector<float> times;
    std::vector<float> values;
    for (std::size_t key = 0; key < keys.size(); ++key) {
      if (!glides && !changes[key] && key > 0 && key + 1 < keys.size()) continue;
      times.push_back(keys[key].seconds);
      values.insert(values.end(), value(key).begin(), value(key).end());
    }
    add_channel(track, glides ? "LINEAR" : "STEP", times, values);
  }

  void finish() { writer_.model().animations.push_back(std::move(animation_)); }

 private:
  void add_channel(const KeyedProperty& track, const char* interpolation,
                   const std::vector<float>& times, std::span<const float> values) {
    const auto [input, added] = inputs_.try_emplace(times);
    if (added) input->second = writer_.add_floats(times, 1);
    const int output = writer_.add_floats(values, track.width);
    const int sampler = add(animation_.samplers, {input->second, output, interpolation});
    animation_.channels.push_back({sampler, track.node, track.path});
  }

  Writer& writer_;
  Animation animation_;
  std::map<std::vector<float>, int> inputs_;
};

Trs root_placement(std::span<const SceneRootKey> keys, double seconds) {
  const SceneRootKey root = root_at(keys, seconds);
  return {root.translation, glm::angleAxis(root.yaw, glm::dvec3{0, 1, 0})};
}

// glTF has neither additive clips nor root motion, so both go into the joints.
Pose whole_pose(const Scene& scene, const SceneClip& clip, double seconds) {
  Pose pose = local_pose(scene.joints, clip, std::min(seconds, clip.motion.frames.back()));
  const Trs root = clip.root_motion.empty() ? Trs{} : root_placement(clip.root_motion, seconds);
  for (std::size_t index = 0; index < pose.size(); ++index) {
    const SceneJoint& joint = scene.joints[index];
    Trs& local = pose[index];
    if (clip.additive) local = add_difference(joint.rest, local);
    if (joint.parent < 0) {
      local.translation = root.translation + root.rotation * local.translation;
      local.rotation = root.rotation * local.rotation;
    }
  }
  return pose;
}

// The length that is negligible in each joint's translation, whose unit is its parent's.
std::vector<double> translation_tolerances(const Scene& scene) {
  const std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
  double size = 0;
  for (const glm::dmat4& joint : rest) size = std::max(size, glm::distance(joint[3], rest[0][3]));
  if (size == 0) size = 1;
  std::vector<double> tolerances;
  for (const SceneJoint& joint : scene.joints) {
    const double unit = joint.parent < 0 ? 1 : glm::length(rest[joint.parent][0]);
    tolerances.push_back(kTolerance * size / (unit > 0 ? unit : 1));
  }
  return tolerances;
}

bool is_near(const Trs& a, const Trs& b, double translation_tolerance) {
  const glm::dquat turn = glm::conjugate(a.rotation) * b.rotation;
  return glm::distance(a.translation, b.translation) <= translation_tolerance &&
         2 * glm::length(glm::dvec3{turn.x, turn.y, turn.z}) <= kTolerance &&
         glm::distance(a.scale, b.scale) <= kTolerance * glm::length(a.scale);
}

std::vector<Key<Pose>> pose_keys(const Scene& scene, const SceneClip& clip) {
  KeyTimes times;
  for (const double frame : clip.motion.frames) times.add(frame);
  for (const SceneRootKey& key : clip.root_motion) {
    times.add(std::clamp(key.seconds, 0.0, clip.motion.frames.back()));
  }
  for (const double step : clip.motion.steps) times.add(step, true);
  const std::vector<double> tolerances = translation_tolerances(scene);
  const Signal<Pose> signal{.at = [&](double seconds) { return whole_pose(scene, clip, seconds); },
                            .mix =
                                [](Pose from, const Pose& to, double amount) {
                                  for (std::size_t i = 0; i < to.size(); ++i)
                                    from[i] = interpolate(from[i], to[i], amount);
                                  return from;
                                },
                            .near =
                                [&](const Pose& a, const Pose& b) {
                                  for (std::size_t i = 0; i < a.size(); ++i) {
                                    if (!is_near(a[i], b[i], tolerances[i])) return false;
                                  }
                                  return true;
                                },
                            .curved = clip.motion.continuous || !clip.root_motion.empty()};
  return Resampler{signal}.run(times);
}

// Of the two quaternions for the rotation, the one nearer to `previous`.
glm::dvec4 xyzw_near(const glm::dquat& rotation, const glm::dvec4& previous) {
  const auto xyzw = glm::normalize(glm::dvec4{rotation.x, rotation.y, rotation.z, rotation.w});
  return glm::dot(xyzw, previous) < 0 ? -xyzw : xyzw;
}

void write_joints(AnimationWriter& animation, const Scene& scene, const SceneClip& clip) {
  const std::vector<Key<Pose>> keys = pose_keys(scene, clip);
  for (int joint = 0; joint < std::ssize(scene.joints); ++joint) {
    KeyedProperty translation{joint, "translation"};
    KeyedProperty rotation{joint, "rotation", 4};
    KeyedProperty scale{joint, "scale"};
    const Trs& rest = scene.joints[joint].rest;
    glm::dvec4 xyzw = xyzw_near(rest.rotation, {0, 0, 0, 1});
    append(translation.rest, rest.translation);
    append(rotation.rest, xyzw);
    append(scale.rest, rest.scale);
    for (const Key<Pose>& key : keys) {
      const Trs& local = key.value[joint];
      xyzw = xyzw_near(local.rotation, xyzw);
      append(translation.values, local.translation);
      append(rotation.values, xyzw);
      append(scale.values, local.scale);
    }
    for (const KeyedProperty* track : {&translation, &rotation, &scale}) {
      animation.add_track<Pose>(keys, *track);
    }
  }
}

// A clip's channels as functions of time alone, with driven keys followed back to their drivers.
class Channels {
 public:
  Channels(const Scene& scene, const SceneClip& clip) : scene_{scene}, clip_{clip} {
    for (const SceneCurve& curve : clip.curves) {
      if (curve.driver != "") curves_[curve.channel] = &curve;
    }
  }

  /// The curves that lead to the channel's value, its own first.
  [[nodiscard]] std::vector<const SceneCurve*> chain(const std::string& channel) const {
    std::vector<const SceneCurve*> links;
    for (auto link = curves_.find(channel); link != curves_.end() && links.size() < curves_.size();
         link = curves_.find(*link->second->driver)) {
      links.push_back(link->second);
      if (!link->second->driver) break;
    }
    return links;
  }

  [[nodiscard]] double value(const std::string& channel, double seconds) const {
    const std::vector<const SceneCurve*> links = chain(channel);
    if (links.empty()) return rest_value(scene_, channel);
    double signal = links.back()->driver ? rest_value(scene_, *links.back()->driver) : seconds;
    for (std::size_t i = links.size(); i-- > 0;) {
      signal = evaluate(*links[i], signal);
      if (clip_.additive) signal += rest_value(scene_, links[i]->channel);
    }
    return signal;
  }

 private:
  const Scene& scene_;
  const SceneClip& clip_;
  std::map<std::string_view, const SceneCurve*> curves_;
};

std::vector<Key<Weights>> weight_keys(const SceneMesh& mesh, const Channels& channels,
                                      double duration) {
  KeyTimes times;
  times.add(0);
  times.add(duration);
  for (const SceneMorph& morph : mesh.morphs) {
    const std::vector<const SceneCurve*> links = channels.chain(morph.channel);
    if (links.empty() || links.back()->driver) continue;
    for (const Knot& knot : knots(*links.back(), 0, duration, kMaxFrames)) {
      times.add(knot.input, knot.jumps);
    }
  }
  const Signal<Weights> signal{.at =
                                   [&](double seconds) {
                                     return morph_weights(mesh, [&](const std::string& channel) {
                                       return channels.value(channel, seconds);
                                     });
                                   },
                               .mix =
                                   [](Weights from, const Weights& to, double amount) {
                                     for (std::size_t i = 0; i < to.size(); ++i)
                                       from[i] = glm::mix(from[i], to[i], amount);
                                     return from;
                                   },
                               .near =
                                   [](const Weights& a, const Weights& b) {
                                     return std::ranges::equal(a, b, [](double x, double y) {
                                       return std::abs(x - y) <= kTolerance;
                                     });
                                   },
                               .curved = true};
  return Resampler{signal}.run(times);
}

void write_weights(AnimationWriter& animation, std::span<const Key<Weights>> keys, int node,
                   std::span<const double> rest) {
  KeyedProperty track{node, "weights", 1, {}, {rest.begin(), rest.end()}};
  for (const Key<Weights>& key : keys) {
    track.values.insert(track.values.end(), key.value.begin(), key.value.end());
  }
  animation.add_track(keys, track);
}

void warn_of_losses(const Writer& writer, const SceneClip& clip,
                    const std::set<const SceneCurve*>& written) {
  const auto lose = [&](std::string_view what) {
    writer.warn(fmt::format("clip \"{}\": glTF cannot hold {}", clip.name, what));
  };
  if (clip.additive) lose("an additive clip; it is written on top of the rest pose");
  if (!clip.events.empty()) lose("events; they are left out");
  if (!clip.markers.empty()) lose("markers; they are left out");
  if (clip.wrap != Wrap::kClamp) lose("a wrap mode; the player decides whether it loops");
  const auto lost = std::ranges::find_if(
      clip.curves, [&](const SceneCurve& curve) { return !written.contains(&curve); });
  if (lost != clip.curves.end()) {
    lose(
        fmt::format("curves that the game drives or that move no morph target; {} left out, "
                    "starting with \"{}\"",
                    clip.curves.size() - written.size(), lost->channel));
  }
}

}  // namespace

void write_clips(Writer& writer, const Scene& scene, std::span<const int> mesh_nodes) {
  const Model& model = writer.model();
  for (const SceneClip& clip : scene.clips) {
    AnimationWriter animation{writer, clip.name};
    write_joints(animation, scene, clip);
    const Channels channels{scene, clip};
    std::set<const SceneCurve*> written;
    for (std::size_t index = 0; index < scene.meshes.size(); ++index) {
      const SceneMesh& mesh = scene.meshes[index];
      const int node = mesh_nodes[index];
      if (node < 0 || mesh.morphs.empty()) continue;
      write_weights(animation, weight_keys(mesh, channels, clip.motion.frames.back()), node,
                    model.meshes[model.nodes[node].mesh].weights);
      for (const SceneMorph& morph : mesh.morphs) {
        for (const SceneCurve* curve : channels.chain(morph.channel)) written.insert(curve);
      }
    }
    animation.finish();
    warn_of_losses(writer, clip, written);
  }
}

}  // namespace tendon::importers::gltf
