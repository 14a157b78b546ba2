#include "edits/reparent.hpp"

#include "edits/rebind.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {

void reparent_joints(Scene& scene, std::span<const int> parents) {
  const std::vector<glm::dmat4> model = model_pose(scene.joints, rest_pose(scene.joints));
  Pairing pairing{scene.joints.size(), scene.joints.size()};
  std::vector<SceneJoint> joints;
  // Each pass takes the joints whose parents have been taken.
  for (bool took_any = true; took_any;) {
    took_any = false;
    for (int joint = 0; joint < std::ssize(parents); ++joint) {
      const int parent = parents[joint];
      if (pairing.target_of[joint] >= 0 || (parent >= 0 && pairing.target_of[parent] < 0)) continue;
      took_any = true;
      pairing.pair(joint, static_cast<int>(joints.size()));
      SceneJoint& taken = joints.emplace_back(scene.joints[joint]);
      if (parent != taken.parent) {
        taken.rest =
            to_trs(parent < 0 ? model[joint] : inverse_or_identity(model[parent]) * model[joint]);
        taken.euler.reset();
      }
      taken.parent = parent < 0 ? -1 : pairing.target_of[parent];
    }
  }
  rebind_clips(scene.clips, scene.joints, joints, pairing);
  rebind_masks(scene.masks, joints, pairing);
  rebind_meshes(scene.meshes, pairing);
  scene.joints = std::move(joints);
}

}  // namespace tendon::importers
