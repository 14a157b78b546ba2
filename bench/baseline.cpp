// The same work as the runtime's, the way that one would first write it with glm: uncompressed
// frames, a joint at a time.

#include <algorithm>

#include "subject.hpp"

namespace tendon::bench {
namespace {

using benchmark::State;
using PlainPose = std::vector<Transform>;

void blend_plainly(const PlainPose& from, const PlainPose& to, float weight, PlainPose& result) {
  for (std::size_t joint = 0; joint < result.size(); ++joint) {
    const Transform& a = from[joint];
    const Transform& b = to[joint];
    const float signed_weight = glm::dot(a.rotation, b.rotation) < 0 ? -weight : weight;
    result[joint] = {glm::mix(a.translation, b.translation, weight),
                     glm::normalize(a.rotation * (1 - weight) + b.rotation * signed_weight),
                     glm::mix(a.scale, b.scale, weight)};
  }
}

struct PlainCharacter {
  explicit PlainCharacter(const Subject& subject)
      : duration{subject.clip.duration()},
        interval{std::max(subject.clip.frame_interval(), 1e-6F)},
        pose(subject.skeleton.joint_count()),
        other{pose},
        model(pose.size()) {
    Pose sampled{subject.skeleton};
    while (static_cast<float>(frames.size()) < duration / interval + 2) {
      tendon::sample(subject.clip, static_cast<float>(frames.size()) * interval, sampled);
      frames.push_back(pose);
      for (JointId joint = 0; joint < pose.size(); ++joint)
        frames.back()[joint] = sampled.local(joint);
    }
    for (JointId joint = 0; joint < pose.size(); ++joint)
      parents.push_back(subject.skeleton.parent(joint));
    for (std::size_t entry = 0; entry < subject.skin.palette_size(); ++entry) {
      bindings.emplace_back(subject.skin.joint(entry),
                            to_mat4(subject.skin.joint_from_mesh(entry)));
    }
  }

  void sample(float seconds, PlainPose& result) const {
    const auto frame = static_cast<std::size_t>(seconds / interval);
    blend_plainly(frames[frame], frames[frame + 1], seconds / interval - static_cast<float>(frame),
                  result);
  }

  void build_palette(glm::mat4* palette) {
    for (std::size_t joint = 0; joint < pose.size(); ++joint) {
      glm::mat4 local = glm::mat4_cast(pose[joint].rotation);
      for (int axis = 0; axis < 3; ++axis) local[axis] *= pose[joint].scale[axis];
      local[3] = {pose[joint].translation, 1};
      model[joint] = parents[joint] ? model[*parents[joint]] * local : local;
    }
    for (const auto& [joint, joint_from_mesh] : bindings)
      *palette++ = model[joint] * joint_from_mesh;
  }

  void frame(float seconds, float other_seconds, glm::mat4* palette) {
    sample(seconds, pose);
    sample(other_seconds, other);
    blend_plainly(pose, other, 0.4F, pose);
    build_palette(palette);
  }

  float duration;
  float interval;
  PlainPose pose;
  PlainPose other;
  std::vector<glm::mat4> model;
  std::vector<PlainPose> frames;
  std::vector<std::optional<JointId>> parents;
  std::vector<std::pair<JointId, glm::mat4>> bindings;
};

void plain_sample_forward(State& state, const Subject& subject) {
  PlainCharacter character{subject};
  Clock clock{character.duration};
  measure(state, 1, [&] { character.sample(clock.tick(), character.pose); });
}

void plain_sample_random(State& state, const Subject& subject) {
  PlainCharacter character{subject};
  const std::vector<float> times = random_times(character.duration);
  measure(state, times.size(), [&] {
    for (const float seconds : times) character.sample(seconds, character.pose);
  });
}

void plain_blend_two(State& state, const Subject& subject) {
  PlainCharacter character{subject};
  measure(state, 1, [&] {
    blend_plainly(character.frames[0], character.frames[character.frames.size() / 2], 0.4F,
                  character.pose);
  });
}

void plain_palette(State& state, const Subject& subject) {
  PlainCharacter character{subject};
  character.sample(0, character.pose);
  std::vector<glm::mat4> matrices(character.bindings.size());
  measure(state, 1, [&] { character.build_palette(matrices.data()); });
}

template <std::size_t Characters>
void frames(State& state, const Subject& subject) {
  PlainCharacter character{subject};
  std::vector<glm::mat4> palettes(Characters * character.bindings.size());
  std::vector<Clock> clocks;
  for (const float seconds : random_times(character.duration, 2 * Characters))
    clocks.push_back({character.duration, seconds});
  measure(state, Characters, [&] {
    for (std::size_t i = 0; i < Characters; ++i) {
      character.frame(clocks[2 * i].tick(), clocks[2 * i + 1].tick(),
                      &palettes[i * character.bindings.size()]);
    }
  });
}

struct HermiteKey {
  float seconds;
  float value;
  float in;  // A third of the tangent, as a Bézier handle's height.
  float out;
};

float evaluate(const std::vector<HermiteKey>& keys, float seconds) {
  const auto next = std::ranges::upper_bound(keys, seconds, {}, &HermiteKey::seconds);
  if (next == keys.begin()) return keys.front().value;
  if (next == keys.end()) return keys.back().value;
  const HermiteKey& from = next[-1];
  const float u = (seconds - from.seconds) / (next->seconds - from.seconds);
  const float v = 1 - u;
  return v * v * (v * from.value + 3 * u * (from.value + from.out)) +
         u * u * (u * next->value + 3 * v * (next->value - next->in));
}

void plain_curves(State& state, const Subject& /*subject*/) {
  const importers::SceneClip clip = synthetic_curves().clips[0];
  std::vector<std::vector<HermiteKey>> all;
  for (const importers::SceneCurve& curve : clip.curves) {
    all.emplace_back();
    for (const importers::CurveKey& key : curve.keys) {
      all.back().push_back(
          std::bit_cast<HermiteKey>(glm::vec4{key.input, key.value, key.in.y, key.out.y}));
    }
  }
  std::vector<float> channels(all.size());
  Clock clock{static_cast<float>(clip.motion.frames.back())};
  measure(state, all.size(), [&] {
    const float seconds = clock.tick();
    for (std::size_t i = 0; i < all.size(); ++i) channels[i] = evaluate(all[i], seconds);
    benchmark::DoNotOptimize(channels.data());
  });
}

struct PlainVertex {
  glm::vec3 position{};
  glm::vec3 normal{};
  std::array<std::pair<std::uint16_t, float>, kMaxInfluences> influences{};
};

std::vector<PlainVertex> plain_vertices(const Asset& asset) {
  std::vector<PlainVertex> vertices;
  for (std::size_t index = 0; index < asset.mesh_count(); ++index) {
    const Mesh mesh = asset.mesh(index);
    for (std::size_t vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
      auto* influence =
          vertices.emplace_back(PlainVertex{mesh.positions()[vertex], mesh.normals()[vertex]})
              .influences.data();
      for (const auto& [entries, weights] : {mesh.influences(), mesh.extra_influences()}) {
        for (int i = 0; i < 4 && !entries.empty(); ++i)
          *influence++ = {entries[vertex][i], static_cast<float>(weights[vertex][i]) / 65535};
      }
    }
  }
  return vertices;
}

void skin_linear(State& state, const Subject& subject) {
  PlainCharacter character{subject};
  std::vector<glm::mat4> matrices(character.bindings.size());
  character.frame(0, 0, matrices.data());
  const std::vector<PlainVertex> vertices = plain_vertices(subject.asset);
  std::vector<std::array<glm::vec3, 2>> skinned(vertices.size());
  measure(state, vertices.size(), [&] {
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      glm::mat4 matrix{0};
      for (const auto& [entry, weight] : vertices[i].influences) {
        if (weight == 0) break;
        matrix += matrices[entry] * weight;
      }
      skinned[i] = {matrix * glm::vec4{vertices[i].position, 1},
                    glm::mat3{matrix} * vertices[i].normal};
    }
    benchmark::DoNotOptimize(skinned.data());
  });
}

}  // namespace

void add_baseline_benchmarks(const Subject& subject) {
  add("baseline/sample/forward", subject, plain_sample_forward);
  add("baseline/sample/random", subject, plain_sample_random);
  add("baseline/blend", subject, plain_blend_two);
  add("baseline/palette", subject, plain_palette);
  add("baseline/frame/single", subject, frames<1>);
  add("baseline/frame/crowd", subject, frames<kCrowdSize>);
  add("baseline/curves/evaluate", subject, plain_curves);
  if (subject.asset.mesh_count() > 0) add("baseline/skin/linear", subject, skin_linear);
}

}  // namespace tendon::bench
