#include "edits/rebind.hpp"

#include <cmath>

#include "scene/key_gaps.hpp"
#include "scene/motion_digest.hpp"
#include "scene/transform.hpp"
#include "text/packing.hpp"

namespace tendon::importers {
namespace {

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

  [[nodiscard]] Digest digest() const {
    const auto& [from, to, pairs, follows_from_those] = *this;
    std::string bytes = pack(pairs.source_of, rest_pose(from), rest_pose(to));
    for (const SceneJoint& joint : from) bytes += pack(joint.parent);
    for (const SceneJoint& joint : to) bytes += pack(joint.parent);
    return digest_of(bytes);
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

void adopt_joints(std::span<const SceneJoint> source, const std::vector<bool>& wanted,
                  std::vector<SceneJoint>& target, Pairing& pairing) {
  for (int joint = 0; joint < std::ssize(source); ++joint) {
    if (!wanted[joint] || pairing.target_of[joint] >= 0) continue;
    pairing.target_of[joint] = static_cast<int>(target.size());
    pairing.source_of.push_back(joint);
    SceneJoint& added = target.emplace_back(source[joint]);
    if (added.parent >= 0) added.parent = pairing.target_of[added.parent];
  }
}

void rebind_clips(std::span<SceneClip> clips, std::span<const SceneJoint> source,
                  std::span<const SceneJoint> target, const Pairing& pairing) {
  const auto rebinding = std::make_shared<Rebinding>(
      Rebinding{{source.begin(), source.end()}, {target.begin(), target.end()}, pairing});
  for (std::size_t joint = 0; joint < target.size(); ++joint) {
    const int partner = pairing.source_of[joint];
    if (partner < 0 || pairing.same(source[partner].parent, target[joint].parent)) continue;
    rebinding->reparented.resize(target.size());
    rebinding->reparented[joint] = true;
  }
  for (SceneClip& clip : clips) {
    const std::vector<KeyGap> gaps = key_gaps(clip.motion);
    const std::optional<Digest> origin = complete_origin(clip.motion);
    SceneClip old{.motion = {.pose_at = std::move(clip.motion.pose_at)}, .additive = clip.additive};
    clip.motion.pose_at = [rebinding, old = std::move(old)](double seconds, std::span<Trs> pose) {
      rebinding->apply(local_pose(rebinding->source, old, seconds), pose, old.additive);
    };
    declare_key_gaps(clip.motion, gaps);
    // Nearly every clip is rebound, and a cache should not have to evaluate it for that.
    if (origin) {
      mark_origin(clip.motion, digest_of(pack(*origin, rebinding->digest(), clip.additive)),
                  Mark::kComplete);
    }
  }
}

void rebind_masks(std::span<SceneMask> masks, std::span<const SceneJoint> target,
                  const Pairing& pairing) {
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
