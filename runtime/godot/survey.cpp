#include "survey.hpp"

#include <algorithm>

namespace tendon::godot {
namespace {

// Each clip is looked at in this many poses. The reach is made larger for what comes between them,
// and for IK and springs.
constexpr int kPosesOfClip = 16;
constexpr float kReachMargin = 1.25F;
// A tenth of a degree, or as much of the joint's distance from its parent. Compression stays below
// it.
constexpr float kLeastMotion = 2e-3F;

bool differ(const Transform& a, const Transform& b) {
  const Matrix3x4 first = to_matrix(a);
  const Matrix3x4 second = to_matrix(b);
  for (int column = 0; column < 4; ++column)
    if (glm::distance(first.column(column), second.column(column)) >
        kLeastMotion * std::max(glm::length(first.column(column)), glm::length(first.column(0))))
      return true;
  return false;
}

void add_joints_of(const Mesh& mesh, const Asset& asset, Survey& survey) {
  std::set<JointId> joints;
  for (const glm::u16vec4& entries : mesh.influences().entries)
    joints.insert(asset.skin().joint(entries.x));
  for (const JointId joint : joints) {
    const bool carries = joints.size() == 1 || asset.skeleton().joint_name(joint) == mesh.name();
    (carries ? survey.carrying_joints : survey.bending_joints).insert(joint);
  }
}

}  // namespace

Survey::Survey(const Asset& asset) : is_animated(asset.skeleton().joint_count()) {
  for (std::size_t mesh = 0; mesh < asset.mesh_count(); ++mesh)
    add_joints_of(asset.mesh(mesh), asset, *this);

  Pose pose{asset.skeleton()};
  std::vector<Matrix3x4> palette(asset.skin().palette_size());
  const auto add_pose = [&] {
    build_palette(pose, asset.skin(), palette);
    const Bounds box = palette_bounds(asset.skin(), palette);
    reach = std::max(reach, kReachMargin * glm::length(glm::max(-box.min, box.max)));
    for (JointId joint = 0; joint < is_animated.size(); ++joint)
      if (!is_animated[joint])
        is_animated[joint] = differ(pose.local(joint), asset.skeleton().rest(joint));
  };
  add_pose();
  for (std::size_t index = 0; index < asset.clip_count(); ++index) {
    const Clip clip = asset.clip(index);
    for (int step = 0; step < kPosesOfClip && !clip.is_additive(); ++step) {
      sample(clip, clip.duration() * static_cast<float>(step) / (kPosesOfClip - 1), pose,
             Wrap::kClamp);
      add_pose();
    }
  }
}

}  // namespace tendon::godot
