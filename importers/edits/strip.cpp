#include "edits/strip.hpp"

#include <algorithm>

#include "edits/rebind.hpp"
#include "scene/stated_figure.hpp"
#include "tendon/importers/scene_ik.hpp"
#include "tendon/importers/scene_motion_database.hpp"

namespace tendon::importers {
namespace {

void drop_unused_bindings(SceneMesh& mesh) {
  std::erase_if(mesh.influences, [](const Influence& influence) { return influence.weight == 0; });
  std::vector<bool> used(mesh.bindings.size());
  std::vector<bool> weighted(mesh.positions.size());
  for (const Influence& influence : mesh.influences) {
    used[influence.binding] = true;
    weighted[influence.vertex] = true;
  }
  // The first binding carries the vertices that have no influence.
  if (weighted.empty() || std::count(weighted.begin(), weighted.end(), false) > 0) used[0] = true;

  std::vector<Binding> kept;
  std::vector<std::uint32_t> new_index(used.size());
  for (std::size_t binding = 0; binding < used.size(); ++binding) {
    new_index[binding] = static_cast<std::uint32_t>(kept.size());
    if (used[binding]) kept.push_back(mesh.bindings[binding]);
  }
  mesh.bindings = std::move(kept);
  for (Influence& influence : mesh.influences) influence.binding = new_index[influence.binding];
}

/// Those that something refers to by name. A limb's or a gaze's last joint keeps the others too.
std::vector<std::string> named_joints(const Scene& scene) {
  std::vector<std::string> names;
  for (const SceneJoint& joint : scene.joints) {
    if (joint.spring && !joint.spring->centre.empty()) names.push_back(joint.spring->centre);
  }
  if (scene.figure) {
    for (const StatedFigure::Member& member : scene.figure->members) names.push_back(member.joint);
  }
  if (scene.ik) {
    for (const SceneIk::Foot& foot : scene.ik->feet) names.push_back(foot.sole);
    for (const SceneIk::Hand& hand : scene.ik->hands) names.push_back(hand.arm.back());
    for (const SceneIk::Gaze& gaze : scene.ik->gazes) {
      if (!gaze.links.empty()) names.push_back(gaze.links.back().joint);
    }
  }
  if (!scene.motion_database) return names;
  for (const SceneMotionDatabase::Joint& joint : scene.motion_database->joints)
    names.push_back(joint.name);
  for (const SceneMotionDatabase::Foot& foot : scene.motion_database->feet)
    names.push_back(foot.sole);
  return names;
}

}  // namespace

void strip_joints(Scene& scene, Report& report) {
  if (scene.meshes.empty()) {
    report.warn({scene.source},
                "there is no mesh to tell which joints deform it; none was stripped");
    return;
  }
  for (SceneMesh& mesh : scene.meshes) drop_unused_bindings(mesh);
  std::vector<bool> needed = bound_joints(scene);
  const std::vector<std::string> named = named_joints(scene);
  for (int joint = static_cast<int>(needed.size()) - 1; joint >= 0; --joint) {
    if (scene.joints[joint].is_socket || !scene.joints[joint].colliders.empty())
      needed[joint] = true;
    if (std::ranges::count(named, scene.joints[joint].name) != 0) needed[joint] = true;
    if (needed[joint] && scene.joints[joint].parent >= 0) needed[scene.joints[joint].parent] = true;
  }
  Pairing pairing{scene.joints.size(), 0};
  std::vector<SceneJoint> kept;
  adopt_joints(scene.joints, needed, kept, pairing);
  rebind_clips(scene.clips, scene.joints, kept, pairing);
  rebind_masks(scene.masks, kept, pairing);
  rebind_meshes(scene.meshes, pairing);
  scene.joints = std::move(kept);
}

}  // namespace tendon::importers
