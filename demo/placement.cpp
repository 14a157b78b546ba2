#include "placement.hpp"

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>
#include <tendon/tendon.hpp>

namespace demo {
namespace {

float largest_side(const tendon::Bounds& box) {
  const glm::vec3 sides = box.max - box.min;
  return std::max({sides.x, sides.y, sides.z});
}

void grow(tendon::Bounds& box, const tendon::Bounds& other) {
  box = {glm::min(box.min, other.min), glm::max(box.max, other.max)};
}

tendon::Bounds box_around(std::span<const glm::vec3> points) {
  if (points.empty()) return {};
  tendon::Bounds box{points.front(), points.front()};
  for (const glm::vec3& point : points) grow(box, {point, point});
  return box;
}

tendon::Bounds box_around(std::span<const tendon::Bounds> boxes) {
  if (boxes.empty()) return {};
  tendon::Bounds all = boxes.front();
  for (const tendon::Bounds& box : boxes) grow(all, box);
  return all;
}

std::vector<tendon::Bounds> mesh_boxes(const tendon::Asset& asset, const tendon::Pose& pose,
                                       const glm::mat4& world_from_model) {
  std::vector<tendon::Matrix3x4> palette(asset.skin().palette_size());
  tendon::build_palette(pose, asset.skin(), palette, to_rows(world_from_model));
  std::vector<tendon::Bounds> boxes;
  std::vector<glm::vec3> points;
  for (std::size_t i = 0; i < asset.mesh_count(); ++i) {
    points.resize(asset.mesh(i).vertex_count());
    tendon::skin_vertices(asset.mesh(i), palette,
                          {.positions = tendon::strided(std::span{points})});
    boxes.push_back(box_around(points));
  }
  return boxes;
}

/// A floor or a sky stands still, and is much larger and simpler than what moves. The body of a
/// machine that only turns a wheel is not simpler.
std::vector<bool> find_backdrops(const tendon::Asset& asset, std::span<const tendon::Pose> poses) {
  constexpr float kLeastSizeRatio = 2;
  const std::vector<tendon::Bounds> first = mesh_boxes(asset, poses.front(), glm::mat4{1});
  std::vector<bool> moves(first.size());
  for (const tendon::Pose& pose : poses.subspan(1)) {
    const std::vector<tendon::Bounds> boxes = mesh_boxes(asset, pose, glm::mat4{1});
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      if (boxes[i].min != first[i].min || boxes[i].max != first[i].max) moves[i] = true;
    }
  }
  std::vector<tendon::Bounds> moving;
  std::size_t moving_vertices = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (!moves[i]) continue;
    moving.push_back(first[i]);
    moving_vertices += asset.mesh(i).vertex_count();
  }
  const float least_size = kLeastSizeRatio * largest_side(box_around(moving));
  std::vector<bool> is_backdrop(first.size());
  for (std::size_t i = 0; i < first.size(); ++i) {
    is_backdrop[i] = !moves[i] && asset.mesh(i).vertex_count() < moving_vertices &&
                     largest_side(first[i]) > least_size;
  }
  return is_backdrop;
}

std::vector<glm::vec3> joint_positions(const tendon::Pose& pose,
                                       const glm::mat4& world_from_model) {
  std::vector<tendon::Matrix3x4> joints(pose.skeleton().joint_count());
  tendon::to_model_space(pose, joints);
  std::vector<glm::vec3> points(joints.size());
  for (std::size_t i = 0; i < joints.size(); ++i)
    points[i] = world_from_model * glm::vec4{joints[i].translation(), 1};
  return points;
}

/// Whether most of a skeleton is bare. A few stray joints, such as a root or IK targets, are usual.
bool is_bare(const tendon::Asset& asset, const tendon::Pose& pose) {
  if (asset.mesh_count() == 0) return true;
  const tendon::Bounds box = measure(asset, pose, glm::mat4{1});
  const std::vector<glm::vec3> joints = joint_positions(pose, glm::mat4{1});
  const auto outside = std::ranges::count_if(joints, [&](const glm::vec3& joint) {
    return glm::distance(joint, glm::clamp(joint, box.min, box.max)) > 0.05F * largest_side(box);
  });
  return outside >= 8 && 2 * outside > std::ssize(joints);
}

/// Poses along the first clip, since a rest pose need not look like the figure at all.
std::vector<tendon::Pose> typical_poses(const Model& model) {
  constexpr int kCount = 9;
  const tendon::Pose rest{model.asset().skeleton()};
  const auto clip = std::ranges::find(model.clips(), false, &tendon::Clip::is_additive);
  if (clip == model.clips().end()) return {rest};
  std::vector<tendon::Pose> poses(kCount, rest);
  for (int i = 0; i < kCount; ++i) {
    tendon::sample(*clip, clip->duration() * static_cast<float>(i) / (kCount - 1), poses[i]);
  }
  return poses;
}

/// Along X, as Maya draws a chain, with siblings fanned out. None if most bones have a length.
std::vector<std::pair<tendon::JointId, glm::vec3>> invent_bones(const tendon::Pose& pose) {
  const tendon::Skeleton& skeleton = pose.skeleton();
  std::vector<std::pair<tendon::JointId, glm::vec3>> bones;
  std::vector<float> children(skeleton.joint_count());
  std::size_t real_bones = 0;
  float longest = 1;
  for (tendon::JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    const auto parent = skeleton.parent(joint);
    if (!parent) continue;
    if (const float length = glm::length(pose.local(joint).translation); length > 0) {
      ++real_bones;
      longest = std::max(longest, length);
    } else {
      const float angle = 0.9F * children[*parent]++;
      bones.emplace_back(joint, glm::vec3{std::cos(angle), std::sin(angle), 0});
    }
  }
  if (bones.size() <= 2 * real_bones) return {};
  for (auto& [joint, offset] : bones) offset *= longest;
  return bones;
}

}  // namespace

glm::mat4 y_up_from(tendon::UpAxis up) {
  if (up == tendon::UpAxis::kY) return glm::mat4{1};
  return glm::mat3{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}};
}

tendon::Matrix3x4 to_rows(const glm::mat4& matrix) {
  const glm::mat4 rows = glm::transpose(matrix);
  return {{rows[0], rows[1], rows[2]}};
}

tendon::Bounds measure(const tendon::Asset& asset, const tendon::Pose& pose,
                       const glm::mat4& world_from_model) {
  return box_around(mesh_boxes(asset, pose, world_from_model));
}

tendon::Bounds Placement::extent(const tendon::Asset& asset, const tendon::Pose& pose,
                                 const glm::mat4& matrix) const {
  std::vector<tendon::Bounds> boxes = mesh_boxes(asset, pose, matrix);
  for (std::size_t i = is_backdrop.size(); i-- > 0;) {
    if (is_backdrop[i]) boxes.erase(boxes.begin() + static_cast<std::ptrdiff_t>(i));
  }
  if (needs_bones) boxes.push_back(box_around(joint_positions(pose, matrix)));
  return box_around(boxes);
}

void Placement::lengthen(tendon::Pose& pose) const {
  for (const auto& [joint, offset] : stand_in_bones) {
    tendon::Transform local = pose.local(joint);
    local.translation += offset;
    pose.set_local(joint, local);
  }
}

Placement::Placement(const Model& model, tendon::UpAxis up) {
  std::vector<tendon::Pose> poses = typical_poses(model);
  if (model.asset().mesh_count() == 0) stand_in_bones = invent_bones(poses.front());
  needs_bones = is_bare(model.asset(), poses.front());
  is_backdrop = find_backdrops(model.asset(), poses);
  glm::mat4 upright = y_up_from(up);
  if (const glm::vec3 ahead = glm::mat3{upright} * model.anatomy().facing;
      up == model.asset().skeleton().up() && ahead != glm::vec3{0}) {
    upright = glm::rotate(glm::mat4{1}, -std::atan2(ahead.x, ahead.z), {0, 1, 0}) * upright;
  }
  std::vector<tendon::Bounds> boxes;
  for (tendon::Pose& pose : poses) {
    lengthen(pose);
    boxes.push_back(extent(model.asset(), pose, upright));
  }
  const tendon::Bounds all = box_around(boxes);
  float size = 0;
  for (const tendon::Bounds& box : boxes) size = std::max(size, largest_side(box));
  if (size == 0) size = largest_side(all);  // A single joint is as large as its path.
  const float scale = size > 1e-20F ? kSize / size : 1;

  // A model that was made to stand on the ground at the origin stays there, so that a foot that
  // floats or sinks is seen to.
  const glm::vec3 centre = (boxes.front().min + boxes.front().max) / 2.0F;
  glm::vec3 origin{centre.x, all.min.y, centre.z};
  if (std::abs(origin.y) < 0.06F * size) origin.y = 0;
  if (std::hypot(origin.x, origin.z) < 0.25F * size) origin.x = origin.z = 0;
  world_from_model = glm::translate(glm::scale(glm::mat4{1}, glm::vec3{scale}), -origin) * upright;
}

}  // namespace demo
