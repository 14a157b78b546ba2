#include "edits/shear_helpers.hpp"

#include <algorithm>

#include "edits/rebind.hpp"
#include "scene/shear_helper.hpp"

namespace tendon::importers {
namespace {

// The joint for each suffix, or -1.
using ShearHelpers = std::array<int, kShearHelperSuffixes.size()>;

ShearHelpers shear_helpers_of(std::span<const SceneJoint> joints, int owner) {
  ShearHelpers helpers{};
  const std::string& name = joints[owner].name;
  int above = joints[owner].parent;
  for (std::size_t kind = helpers.size(); kind-- > 0;) {
    const bool found = above >= 0 && joints[above].name.starts_with(name) &&
                       joints[above].name.substr(name.size()) == kShearHelperSuffixes.at(kind);
    helpers.at(kind) = found ? above : -1;
    if (found) above = joints[above].parent;
  }
  return helpers;
}

// For each joint of the scene, the names of the helpers to put above it, from the top down.
std::vector<std::vector<std::string>> missing_shear_helpers(const Scene& scene, const Scene& like) {
  const Pairing partners = pair_by_name(like.joints, scene.joints);
  std::vector<std::vector<std::string>> missing(scene.joints.size());
  for (int joint = 0; joint < std::ssize(scene.joints); ++joint) {
    // ".offset.shear" would otherwise count twice, the second time as the ".shear" of ".offset".
    if (partners.source_of[joint] < 0 || scene.joints[joint].name.ends_with(kOffsetSuffix))
      continue;
    const ShearHelpers wanted = shear_helpers_of(like.joints, partners.source_of[joint]);
    const ShearHelpers present = shear_helpers_of(scene.joints, joint);
    int below = joint;
    for (std::size_t kind = wanted.size(); kind-- > 0;) {
      if (present.at(kind) >= 0) {
        below = present.at(kind);
      } else if (wanted.at(kind) >= 0) {
        missing[below].insert(
            missing[below].begin(),
            scene.joints[joint].name + std::string{kShearHelperSuffixes.at(kind)});
      }
    }
  }
  return missing;
}

}  // namespace

void copy_shear_helpers(Scene& scene, const Scene& like) {
  const std::vector<std::vector<std::string>> missing = missing_shear_helpers(scene, like);
  std::size_t count = 0;
  for (const std::vector<std::string>& names : missing) count += names.size();
  if (count == 0) return;

  std::vector<SceneJoint> joints;
  Pairing moved{scene.joints.size(), scene.joints.size() + count};
  for (int old = 0; old < std::ssize(scene.joints); ++old) {
    SceneJoint joint = scene.joints[old];
    if (joint.parent >= 0) joint.parent = moved.target_of[joint.parent];
    for (const std::string& name : missing[old]) {
      joints.push_back({name, joint.parent});
      joint.parent = static_cast<int>(joints.size()) - 1;
    }
    moved.pair(old, static_cast<int>(joints.size()));
    joints.push_back(std::move(joint));
  }
  rebind_clips(scene.clips, scene.joints, joints, moved);
  rebind_masks(scene.masks, joints, moved);
  rebind_meshes(scene.meshes, moved);
  scene.joints = std::move(joints);
}

}  // namespace tendon::importers
