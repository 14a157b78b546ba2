#include "edits/scale_helpers.hpp"

#include <algorithm>

#include "edits/rebind.hpp"
#include "scene/scale_helper.hpp"

namespace tendon::importers {
namespace {

// For each joint of the scene, the helper that `like` has for it and the scene lacks, or -1.
std::vector<int> missing_helpers(const Scene& like, const Pairing& partners) {
  std::vector<int> helpers(partners.source_of.size(), -1);
  for (int joint = 0; joint < std::ssize(like.joints); ++joint) {
    if (!is_scale_helper(like.joints, joint) || partners.target_of[joint] >= 0) continue;
    const int owner = partners.target_of[like.joints[joint].parent];
    if (owner >= 0) helpers[owner] = joint;
  }
  return helpers;
}

}  // namespace

void copy_scale_helpers(Scene& scene, const Scene& like) {
  const Pairing partners = pair_by_name(like.joints, scene.joints);
  const std::vector<int> helpers = missing_helpers(like, partners);
  const auto count = std::ranges::count_if(helpers, [](int helper) { return helper >= 0; });
  if (count == 0) return;

  std::vector<SceneJoint> joints;
  Pairing moved{scene.joints.size(), scene.joints.size() + static_cast<std::size_t>(count)};
  const auto scaled_joint = [&](int old) {
    return moved.target_of[old] + (helpers[old] < 0 ? 0 : 1);
  };
  for (int old = 0; old < std::ssize(scene.joints); ++old) {
    SceneJoint joint = scene.joints[old];
    if (const int parent = joint.parent; parent >= 0) {
      const int partner = partners.source_of[old];
      const bool takes_scale = partner >= 0 ? like.joints[partner].parent == helpers[parent]
                                            : !(joint.euler && joint.euler->compensates_scale);
      joint.parent = takes_scale ? scaled_joint(parent) : moved.target_of[parent];
    }
    moved.pair(old, static_cast<int>(joints.size()));
    joints.push_back(std::move(joint));
    if (helpers[old] >= 0) joints.push_back(scale_helper_for(joints, moved.target_of[old]));
  }
  rebind_clips(scene.clips, scene.joints, joints, moved);
  rebind_masks(scene.masks, joints, moved);
  for (SceneMesh& mesh : scene.meshes) {
    for (Binding& binding : mesh.bindings) binding.joint = scaled_joint(binding.joint);
  }
  scene.joints = std::move(joints);
}

}  // namespace tendon::importers
