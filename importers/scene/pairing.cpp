#include "scene/pairing.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "scene/transform.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

using Joints = std::span<const SceneJoint>;

int size_of(Joints joints) { return static_cast<int>(joints.size()); }

// Unpaired source joints by key, in their order.
template <class Key>
struct Candidates {
  std::multimap<Key, int> joints{};

  int take(const Key& key, const Pairing& pairing) {
    auto next = joints.lower_bound(key);
    while (next != joints.end() && next->first == key) {
      const int joint = next->second;
      next = joints.erase(next);
      if (pairing.target_of[joint] < 0) return joint;
    }
    return -1;
  }
};

void pair_equal_keys(Joints source, Joints target, std::string (*key_of)(std::string_view),
                     Pairing& pairing) {
  Candidates<std::pair<std::string, int>> by_key_and_parent;
  Candidates<std::string> by_key;
  for (int joint = 0; joint < size_of(source); ++joint) {
    by_key_and_parent.joints.insert({{key_of(source[joint].name), source[joint].parent}, joint});
    by_key.joints.insert({key_of(source[joint].name), joint});
  }
  std::map<std::string, int> uses;
  for (const SceneJoint& joint : target) ++uses[key_of(joint.name)];

  // At first a duplicate may not go by its name alone, or it could take its twin's partner.
  for (const bool last_chance : {false, true}) {
    for (int joint = 0; joint < size_of(target); ++joint) {
      if (pairing.source_of[joint] >= 0) continue;
      const std::string key = key_of(target[joint].name);
      const int parent = target[joint].parent;
      int found =
          by_key_and_parent.take({key, parent < 0 ? -1 : pairing.source_of[parent]}, pairing);
      if (found < 0 && (last_chance || uses[key] == 1)) found = by_key.take(key, pairing);
      if (found >= 0) pairing.pair(found, joint);
    }
  }
}

struct Rebinding {
  std::vector<SceneJoint> source{};
  std::vector<SceneJoint> target{};
  Pairing pairing;
  std::vector<bool> reparented{};  // For each target joint; empty if none is.

  void apply(std::span<const Trs> source_pose, std::span<Trs> pose, bool additive) const {
    for (std::size_t joint = 0; joint < target.size(); ++joint) {
      if (pairing.source_of[joint] >= 0) pose[joint] = source_pose[pairing.source_of[joint]];
    }
    if (!reparented.empty() && !additive)
      restore_model_space(model_pose(source, source_pose), pose);
  }

  void restore_model_space(std::span<const glm::dmat4> wanted, std::span<Trs> pose) const {
    std::vector<glm::dmat4> model(target.size());
    for (std::size_t joint = 0; joint < target.size(); ++joint) {
      const glm::dmat4 parent =
          target[joint].parent < 0 ? glm::dmat4{1} : model[target[joint].parent];
      // Under a parent scaled to nothing, any transform gives the same result.
      if (reparented[joint] && std::isnormal(glm::determinant(parent))) {
        pose[joint] = to_trs(glm::inverse(parent) * wanted[pairing.source_of[joint]]);
      }
      model[joint] = parent * to_matrix(pose[joint]);
    }
  }
};

}  // namespace

std::string bare_name(std::string_view name) {
  return lower_case(name.substr(name.find_last_of(":|") + 1));
}

Pairing pair_by_name(Joints source, Joints target) {
  Pairing pairing{source.size(), target.size()};
  const auto whole_name = [](std::string_view name) { return std::string{name}; };
  pair_equal_keys(source, target, whole_name, pairing);
  pair_equal_keys(source, target, bare_name, pairing);
  return pairing;
}

void pair_by_position(Joints source, Joints target, Pairing& pairing) {
  const bool same_shape =
      std::ranges::equal(source, target, {}, &SceneJoint::parent, &SceneJoint::parent);
  const bool same_count_and_kin =
      source.size() == target.size() &&
      std::ranges::any_of(pairing.source_of, [](int j) { return j >= 0; });
  // A paired child points at its parent's likely partner. Failing that, the index does.
  std::vector<int> likely(target.size(), -1);
  for (int joint = size_of(target) - 1; joint >= 0; --joint) {
    if (likely[joint] < 0 && (same_shape || same_count_and_kin)) likely[joint] = joint;
    const int partner = pairing.source_of[joint];
    if (partner >= 0 && target[joint].parent >= 0)
      likely[target[joint].parent] = source[partner].parent;
  }
  for (int joint = 0; joint < size_of(target); ++joint) {
    const int other = likely[joint];
    if (other >= 0 && pairing.source_of[joint] < 0 && pairing.target_of[other] < 0 &&
        pairing.same(source[other].parent, target[joint].parent)) {
      pairing.pair(other, joint);
    }
  }
}

std::vector<bool> bound_joints(const Scene& scene) {
  std::vector<bool> bound(scene.joints.size());
  for (const SceneMesh& mesh : scene.meshes) {
    for (const Binding& binding : mesh.bindings) {
      for (int joint = binding.joint; joint >= 0 && !bound[joint];
           joint = scene.joints[joint].parent) {
        bound[joint] = true;
      }
    }
  }
  return bound;
}

void adopt_joints(Joints source, const std::vector<bool>& wanted, std::vector<SceneJoint>& target,
                  Pairing& pairing) {
  for (int joint = 0; joint < size_of(source); ++joint) {
    if (!wanted[joint] || pairing.target_of[joint] >= 0) continue;
    pairing.target_of[joint] = size_of(target);
    pairing.source_of.push_back(joint);
    SceneJoint& added = target.emplace_back(source[joint]);
    if (added.parent >= 0) added.parent = pairing.target_of[added.parent];
  }
}

void rebind_clips(std::span<SceneClip> clips, Joints source, Joints target,
                  const Pairing& pairing) {
  const auto rebinding = std::make_shared<Rebinding>(
      Rebinding{{source.begin(), source.end()}, {target.begin(), target.end()}, pairing});
  for (std::size_t joint = 0; joint < target.size(); ++joint) {
    const int partner = pairing.source_of[joint];
    if (partner < 0 || pairing.same(source[partner].parent, target[joint].parent)) continue;
    rebinding->reparented.resize(target.size());
    rebinding->reparented[joint] = true;
  }
  for (SceneClip& clip : clips) {
    SceneClip old{.motion = {.pose_at = std::move(clip.motion.pose_at)}, .additive = clip.additive};
    clip.motion.pose_at = [rebinding, old = std::move(old)](double seconds, std::span<Trs> pose) {
      rebinding->apply(local_pose(rebinding->source, old, seconds), pose, old.additive);
    };
  }
}

void rebind_masks(std::span<SceneMask> masks, Joints target, const Pairing& pairing) {
  for (SceneMask& mask : masks) {
    std::vector<float> weights(target.size());
    for (std::size_t joint = 0; joint < target.size(); ++joint) {
      if (pairing.source_of[joint] >= 0) {
        weights[joint] = mask.weights[pairing.source_of[joint]];
      } else if (target[joint].parent >= 0) {
        weights[joint] = weights[target[joint].parent];
      }
    }
    mask.weights = std::move(weights);
  }
}

void rebind_meshes(std::span<SceneMesh> meshes, const Pairing& pairing) {
  for (SceneMesh& mesh : meshes) {
    for (Binding& binding : mesh.bindings) binding.joint = pairing.target_of[binding.joint];
  }
}

}  // namespace tendon::importers
