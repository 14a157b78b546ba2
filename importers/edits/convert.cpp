#include "edits/convert.hpp"

#include <algorithm>
#include <cassert>

#include "scene/key_gaps.hpp"
#include "scene/stated_figure.hpp"
#include "scene/transform.hpp"
#include "tendon/importers/scene_ik.hpp"
#include "tendon/importers/scene_motion_database.hpp"

namespace tendon::importers {
namespace {

struct Change {
  glm::dmat3 turn{1};  // A matrix, because a quarter turn is then exact.
  double scale = 1;

  [[nodiscard]] glm::dvec3 point(const glm::dvec3& old) const { return turn * old * scale; }

  // In a difference, the rotation follows the base's and so is already in the joint's own axes.
  void apply(Trs& local, bool root, bool difference) const {
    local.translation = root ? point(local.translation) : local.translation * scale;
    if (root && !difference) local.rotation = glm::quat_cast(turn) * local.rotation;
  }
};

glm::dmat3 turn_between(UpAxis from, UpAxis to) {
  const glm::dmat3 z_from_y{1, 0, 0, 0, 0, 1, 0, -1, 0};
  if (from == to) return glm::dmat3{1};
  return to == UpAxis::kZ ? z_from_y : glm::transpose(z_from_y);
}

void convert_clip(SceneClip& clip, const std::shared_ptr<const std::vector<SceneJoint>>& old_joints,
                  const Change& change) {
  for (SceneRootKey& key : clip.root_motion) key.translation = change.point(key.translation);
  if (!clip.motion.pose_at) return;
  const std::vector<KeyGap> gaps = key_gaps(clip.motion);
  clip.motion.pose_at = [=, additive = clip.additive, old_pose_at = std::move(clip.motion.pose_at)](
                            double seconds, std::span<Trs> pose) {
    const std::vector<SceneJoint>& joints = *old_joints;
    if (!additive) std::ranges::transform(joints, pose.begin(), &SceneJoint::rest);
    old_pose_at(seconds, pose);
    for (std::size_t joint = 0; joint < joints.size(); ++joint) {
      change.apply(pose[joint], joints[joint].parent < 0, additive);
    }
  };
  declare_key_gaps(clip.motion, gaps);
}

void convert_mesh(SceneMesh& mesh, const Change& change) {
  const glm::mat3 turn{change.turn};
  for (glm::vec3& position : mesh.positions) position = change.point(position);
  for (glm::vec3& normal : mesh.normals) normal = turn * normal;
  for (glm::vec4& tangent : mesh.tangents) tangent = {turn * glm::vec3{tangent}, tangent.w};
  for (SceneMorph& morph : mesh.morphs) {
    for (MorphDelta& delta : morph.deltas) {
      delta.position = change.point(delta.position);
      delta.normal = turn * delta.normal;
    }
  }
  for (Binding& binding : mesh.bindings) {
    binding.joint_from_mesh *= glm::dmat4{glm::transpose(change.turn)};
    binding.joint_from_mesh[3] *= glm::dvec4{glm::dvec3{change.scale}, 1};
  }
}

void convert_springs(SceneJoint& joint, const Change& change) {
  for (auto& [group, from, to, radius] : joint.colliders) {
    from *= change.scale;
    to *= change.scale;
    radius *= change.scale;
  }
  if (!joint.spring) return;
  joint.spring->tip *= change.scale;
  joint.spring->radius *= change.scale;
  joint.spring->gravity = change.point(joint.spring->gravity);
}

SceneIk converted_ik(SceneIk ik, const Change& change) {
  for (SceneIk::Gaze& gaze : ik.gazes) {
    gaze.forward = change.turn * gaze.forward;
    gaze.offset = change.point(gaze.offset);
    for (SceneIk::Link& link : gaze.links) link.hinge = change.turn * link.hinge;
  }
  return ik;
}

void convert_scene(Scene& scene, const Change& change) {
  const auto old_joints = std::make_shared<const std::vector<SceneJoint>>(scene.joints);
  for (SceneJoint& joint : scene.joints) {
    change.apply(joint.rest, joint.parent < 0, false);
    convert_springs(joint, change);
    if (!joint.euler) continue;
    if (joint.parent < 0) joint.euler->orient = glm::quat_cast(change.turn) * joint.euler->orient;
    for (glm::dvec3& pivot : joint.euler->pivots) pivot *= change.scale;
  }
  for (SceneClip& clip : scene.clips) convert_clip(clip, old_joints, change);
  for (SceneMesh& mesh : scene.meshes) convert_mesh(mesh, change);
  if (scene.ik) scene.ik = std::make_shared<const SceneIk>(converted_ik(*scene.ik, change));
  if (scene.figure) {
    const auto figure = std::make_shared<StatedFigure>(*scene.figure);
    if (figure->facing) figure->facing = change.turn * *figure->facing;
    if (figure->ground) *figure->ground *= change.scale;
    scene.figure = figure;
  }
  if (!scene.motion_database) return;
  const auto database = std::make_shared<SceneMotionDatabase>(*scene.motion_database);
  database->forward = change.turn * database->forward;
  scene.motion_database = database;
}

}  // namespace

void convert(Scene& scene, UpAxis up, double scale) {
  assert(scale > 0);
  if (up == scene.up && scale == 1) return;
  convert_scene(scene, {turn_between(scene.up, up), scale});
  scene.up = up;
  scene.metres_per_unit /= scale;
}

void turn_scene(Scene& scene, const glm::dmat3& rotation) {
  if (rotation != glm::dmat3{1}) convert_scene(scene, {rotation});
}

}  // namespace tendon::importers
