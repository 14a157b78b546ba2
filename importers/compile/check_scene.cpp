#include "compile/check_scene.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tendon/importers/report.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers {
namespace {

constexpr const char* kBadNumber = "a value is not a finite number within 1e9";

bool is_sound(double value) { return std::abs(value) <= kMaxMagnitude; }

template <int Size, class Number>
bool is_sound(const glm::vec<Size, Number>& value) {
  return glm::all(glm::lessThanEqual(glm::abs(value), glm::vec<Size, Number>{kMaxMagnitude}));
}

template <class Value>
bool is_sound(const std::vector<Value>& values) {
  return std::ranges::all_of(values, [](const Value& value) { return is_sound(value); });
}

/// Reports the faults of one named part.
struct Part {
  const Scene& scene;
  std::string_view kind;
  std::string_view name;

  void require(bool condition, std::string_view cause) const {
    if (!condition)
      throw ImportError{{scene.source}, fmt::format("{} \"{}\": {}", kind, name, cause)};
  }
  void require_at_most(std::size_t count, std::size_t limit, std::string_view what) const {
    require(count <= limit, fmt::format("{} {} are too many; the limit is {}", count, what, limit));
  }
};

void check_curve(const Part& clip, const SceneCurve& curve) {
  const std::string kind = fmt::format("clip \"{}\", curve", clip.name);
  const Part part{clip.scene, kind, curve.channel};
  part.require(!curve.keys.empty(), "it has no keys");
  part.require_at_most(curve.keys.size(), kMaxFrames, "keys");
  const CurveKey* previous = nullptr;
  for (const CurveKey& key : curve.keys) {
    part.require(
        is_sound(glm::dvec2{key.input, key.value}) && is_sound(key.in) && is_sound(key.out),
        kBadNumber);
    part.require(previous == nullptr || previous->input < key.input, "its keys are out of order");
    previous = &key;
  }
}

void check_clip(const Part& part, const SceneClip& clip) {
  const std::vector<double>& frames = clip.motion.frames;
  part.require_at_most(frames.size(), kMaxFrames, "frames");
  part.require(is_sound(frames) && !frames.empty() && frames.front() == 0 &&
                   std::ranges::adjacent_find(frames, std::greater_equal{}) == frames.end(),
               "its frame times must rise from 0 to at most 1e9 seconds");
  part.require(frames.back() >= 1e-9 * static_cast<double>(frames.size() - 1),
               "its frames are less than a nanosecond apart");
  part.require(is_sound(clip.motion.steps), kBadNumber);
  for (const auto* events : {&clip.events, &clip.markers}) {
    for (const SceneEvent& event : *events) {
      part.require(event.seconds >= 0 && event.seconds <= frames.back() * (1 + 1e-6),
                   fmt::format("\"{}\" is at {} s, outside the clip", event.name, event.seconds));
      part.require(
          event.duration >= 0 && is_sound(glm::dvec2{event.duration, event.value}),
          fmt::format("\"{}\" has a negative duration, or a number beyond 1e9", event.name));
    }
  }
  double previous = 0;
  for (const SceneRootKey& key : clip.root_motion) {
    part.require(key.seconds >= previous && is_sound(glm::dvec4{key.translation, key.yaw}),
                 "its root motion is out of order or not finite");
    previous = key.seconds;
  }
  std::set<std::string_view> channels;
  for (const SceneCurve& curve : clip.curves) {
    check_curve(part, curve);
    part.require(channels.insert(curve.channel).second,
                 fmt::format("two curves drive \"{}\"", curve.channel));
  }
}

void check_deformers(const Part& part, const SceneMesh& mesh) {
  part.require(!mesh.bindings.empty(), "it is bound to no joint");
  for (const auto& [joint, matrix] : mesh.bindings) {
    part.require(joint >= 0 && joint < std::ssize(part.scene.joints),
                 "it is bound to a joint that does not exist");
    for (int column = 0; column < 4; ++column) part.require(is_sound(matrix[column]), kBadNumber);
  }
  for (const auto& [vertex, binding, weight] : mesh.influences) {
    part.require(vertex < mesh.positions.size() && binding < mesh.bindings.size(),
                 "a weight names a vertex or a binding that does not exist");
    part.require(is_sound(weight), kBadNumber);
  }
  for (const SceneMorph& morph : mesh.morphs) {
    part.require(is_sound(morph.peak) && std::abs(morph.peak) > 1e-6,
                 "a morph target peaks at zero");
    for (const auto& [vertex, position, normal] : morph.deltas) {
      part.require(vertex < mesh.positions.size(),
                   "a morph target names a vertex that does not exist");
      part.require(is_sound(position) && is_sound(normal), kBadNumber);
    }
  }
}

void check_mesh(const Part& part, const SceneMesh& mesh) {
  const std::size_t vertices = mesh.positions.size();
  part.require_at_most(vertices, kMaxVertices, "vertices");
  for (const std::size_t count :
       {mesh.normals.size(), mesh.tangents.size(), mesh.uvs.size(), mesh.colors.size(),
        mesh.second_uvs.size(), mesh.source_vertices.size()}) {
    part.require(count == 0 || count == vertices, "an attribute has the wrong number of values");
  }
  part.require(is_sound(mesh.positions) && is_sound(mesh.normals) && is_sound(mesh.tangents) &&
                   is_sound(mesh.uvs) && is_sound(mesh.second_uvs) && is_sound(mesh.colors) &&
                   is_sound(mesh.alpha_cutoff) && is_sound(glm::length(mesh.base_color)),
               kBadNumber);
  part.require(
      mesh.indices.size() % 3 == 0 &&
          std::ranges::all_of(mesh.indices, [&](std::size_t index) { return index < vertices; }),
      "a triangle is incomplete or names a vertex that does not exist");
  part.require(mesh.texture >= -1 && mesh.texture < std::ssize(part.scene.textures),
               "its texture does not exist");
  check_deformers(part, mesh);
}

void check_texture(const Part& part, const SceneTexture& texture) {
  part.require_at_most(std::max({texture.width, texture.height, 0}), kMaxTextureSide,
                       "pixels across");
  const bool is_raw = texture.encoded.empty();
  part.require(is_raw || texture.rgba.empty(), "it has both pixels and an encoded image");
  part.require(is_raw || !texture.media_type.empty(), "it is encoded, but has no media type");
  part.require(texture.width > 0 && texture.height > 0 &&
                   (!is_raw || std::ssize(texture.rgba) == texture.width * texture.height * 4),
               "it has the wrong number of pixels");
}

}  // namespace

const char* fault_of(const Trs& transform) {
  if (!is_sound(transform.translation) || !is_sound(transform.scale)) return kBadNumber;
  const double length = glm::dot(transform.rotation, transform.rotation);
  if (!is_sound(length)) return "its rotation is not a finite number";
  return length > 1e-12 ? nullptr : "its rotation is a zero quaternion";
}

void check_scene(const Scene& scene) {
  const Part whole{scene, "scene", scene.source};
  whole.require_at_most(scene.joints.size(), kMaxJoints, "joints");
  whole.require(is_sound(scene.metres_per_unit), kBadNumber);
  for (int index = 0; index < std::ssize(scene.joints); ++index) {
    const SceneJoint& joint = scene.joints[index];
    const Part part{scene, "joint", joint.name};
    part.require(joint.parent >= -1 && joint.parent < index, "its parent must come before it");
    if (const char* fault = fault_of(joint.rest)) part.require(false, fault);
  }
  for (const SceneChannel& channel : scene.channels) {
    Part{scene, "channel", channel.name}.require(is_sound(channel.rest), kBadNumber);
  }
  for (const SceneClip& clip : scene.clips) check_clip({scene, "clip", clip.name}, clip);
  for (const SceneMesh& mesh : scene.meshes) check_mesh({scene, "mesh", mesh.name}, mesh);
  for (const SceneTexture& texture : scene.textures) {
    check_texture({scene, "texture", texture.name}, texture);
  }
  const auto is_weight = [](float weight) { return weight >= 0 && weight <= 1; };
  for (const SceneMask& mask : scene.masks) {
    Part{scene, "mask", mask.name}.require(
        mask.weights.size() == scene.joints.size() &&
            std::ranges::all_of(mask.weights, is_weight) &&
            std::ranges::all_of(mask.channels, is_weight, &SceneMask::Channel::weight),
        "it needs a weight from 0 to 1 for each joint");
  }
}

}  // namespace tendon::importers
