// A binding says where a joint was in the space of its mesh. Nothing says where that space is in
// the model, so it is taken to be where the file's conventions would have it.

#include "body/bind_pose.hpp"

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::retargeting {
namespace {

using Matrices = std::vector<std::optional<glm::dmat4>>;

double size_of(const glm::dmat4& matrix) { return std::cbrt(std::abs(glm::determinant(matrix))); }

// Each bound joint in the space of the mesh.
Matrices joints_in_mesh(const SceneMesh& mesh, std::size_t joint_count) {
  Matrices joints(joint_count);
  for (const auto& [joint, joint_from_mesh] : mesh.bindings) {
    if (std::isnormal(glm::determinant(joint_from_mesh)))
      joints[joint] = glm::inverse(joint_from_mesh);
  }
  return joints;
}

// The meshes' bindings in the space of the mesh that has most. Another mesh may have a space of its
// own, and a joint that both have relates the two.
Matrices gather_bindings(const Scene& scene) {
  constexpr std::size_t kFewestBindings = 3;  // Any fewer make a prop, not a figure.
  std::vector<const SceneMesh*> meshes;
  for (const SceneMesh& mesh : scene.meshes) {
    if (!mesh.influences.empty() && mesh.bindings.size() >= kFewestBindings)
      meshes.push_back(&mesh);
  }
  if (meshes.empty()) return {};
  std::ranges::stable_sort(meshes, std::greater{},
                           [](auto* mesh) { return mesh->bindings.size(); });
  Matrices joints = joints_in_mesh(*meshes[0], scene.joints.size());
  for (const SceneMesh* mesh : std::span{meshes}.subspan(1)) {
    const auto shared = std::ranges::find_if(
        mesh->bindings, [&](const Binding& binding) { return joints[binding.joint].has_value(); });
    // Exporters list just the joints that a part uses, and most often give all parts one space.
    const glm::dmat4 space =
        shared == mesh->bindings.end()
            ? glm::dmat4{1}
            : joints[shared->joint].value_or(glm::dmat4{1}) * shared->joint_from_mesh;
    const Matrices own = joints_in_mesh(*mesh, joints.size());
    for (std::size_t joint = 0; joint < joints.size(); ++joint) {
      if (const auto& bound = own[joint]; bound && !joints[joint]) joints[joint] = space * *bound;
    }
  }
  return joints;
}

// Some exporters move the vertices into each joint's space, and then the bindings are no pose.
bool keeps_bone_lengths(const Scene& scene, const Matrices& bound) {
  constexpr double kStretch = 0.25;  // More than a pose stretches most bones.
  int balance = 0;
  for (std::size_t joint = 0; joint < bound.size(); ++joint) {
    const int parent = scene.joints[joint].parent;
    const double length = glm::length(scene.joints[joint].rest.translation);
    if (parent < 0 || length == 0) continue;
    const auto& own = bound[joint];
    const auto& above = bound[parent];
    if (!own || !above) continue;
    const glm::dvec3 bone{(glm::inverse(*above) * *own)[3]};
    balance += std::abs(glm::length(bone) - length) < kStretch * length ? 1 : -1;
  }
  return balance > 0;
}

bool is_posed(const std::vector<glm::dmat4>& rest, const Matrices& bound,
              const glm::dmat4& model_from_mesh) {
  constexpr double kSameTurn = 0.99999;  // The cosine of half of half a degree.
  for (std::size_t joint = 0; joint < rest.size(); ++joint) {
    const auto& own = bound[joint];
    if (!own) continue;
    const glm::dquat then = to_trs(model_from_mesh * *own).rotation;
    if (std::abs(glm::dot(then, to_trs(rest[joint]).rotation)) < kSameTurn) return true;
  }
  return false;
}

// Finds where the mesh's space lies in the model. `posed` is where the topmost bound joint has
// taken it, which is off by however that joint was posed. Exporters leave a mesh in the model's
// space, in that space with Y and Z swapped, or in the space of a node above the skeleton. Of those
// that leave the figure upright, the one nearest to `posed` is taken, and failing them the nearest
// axes.
glm::dmat4 unposed(const Scene& scene, const std::vector<glm::dmat4>& rest, int top,
                   const glm::dmat4& posed) {
  constexpr double kLeastUpright = 0.5;  // A cosine. A wrong choice tilts it by a quarter turn.
  constexpr double kSameSize = 0.1;      // Spaces that differ in size do so by a change of unit.
  constexpr double kSameTurn = 1e-6;     // Rounding, so that of equal places the first is kept.
  const glm::dvec3 up = up_vector(scene.up);
  const Trs near = to_trs(posed);
  std::vector<glm::dmat4> places{glm::dmat4{1}};
  for (int joint = scene.joints[top].parent; joint >= 0; joint = scene.joints[joint].parent) {
    places.insert(places.begin() + 1, rest[joint]);
  }
  const glm::dvec3 other_up = up_vector(scene.up == UpAxis::kY ? UpAxis::kZ : UpAxis::kY);
  places.push_back(to_matrix({{}, rotation_between(other_up, up), near.scale}));
  std::optional<glm::dmat4> best;
  double best_likeness = -1;
  for (const glm::dmat4& place : places) {
    const glm::dquat tilt = near.rotation * glm::conjugate(to_trs(place).rotation);
    if (glm::dot(tilt * up, up) > kLeastUpright && std::abs(tilt.w) > best_likeness + kSameTurn &&
        std::abs(size_of(place) / size_of(posed) - 1) < kSameSize) {
      best = place;
      best_likeness = std::abs(tilt.w);
    }
  }
  if (best) return *best;
  const glm::dvec3 x = nearest_axis(near.rotation * glm::dvec3{1, 0, 0});
  const glm::dvec3 y = nearest_axis(perpendicular_part(near.rotation * glm::dvec3{0, 1, 0}, x));
  return to_matrix(
      {near.translation, glm::quat_cast(glm::dmat3{x, y, glm::cross(x, y)}), near.scale});
}

}  // namespace

std::optional<std::vector<Trs>> bind_pose(const Scene& scene) {
  const Matrices bound = gather_bindings(scene);
  if (bound.empty() || !keeps_bone_lengths(scene, bound)) return std::nullopt;
  std::vector<Trs> pose = rest_pose(scene.joints);
  const std::vector<glm::dmat4> rest = model_pose(scene.joints, pose);
  const auto top = std::ranges::find_if(bound, [](const auto& own) { return own.has_value(); });
  const auto top_joint = static_cast<int>(top - bound.begin());
  const glm::dmat4 posed = rest[top_joint] * glm::inverse(top->value_or(glm::dmat4{1}));
  if (!std::isnormal(size_of(posed)) || !is_posed(rest, bound, posed)) return pose;

  // Scales stay those of the rest pose, where they may be the character's own proportions.
  const glm::dmat4 model_from_mesh = unposed(scene, rest, top_joint, posed);
  std::vector<glm::dmat4> model(pose.size());
  for (std::size_t joint = 0; joint < pose.size(); ++joint) {
    const int parent = scene.joints[joint].parent;
    const glm::dmat4 above = parent < 0 ? glm::dmat4{1} : model[parent];
    const auto& own = bound[joint];
    model[joint] = own ? model_from_mesh * *own : above * to_matrix(pose[joint]);
    if (!own) continue;
    const Trs local = to_signed_trs(inverse_or_identity(above) * model[joint], pose[joint].scale);
    pose[joint] = {local.translation, local.rotation, pose[joint].scale};
  }
  return pose;
}

}  // namespace tendon::importers::retargeting
