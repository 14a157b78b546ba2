#include "pairing.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "blob.hpp"
#include "names.hpp"
#include "similarity.hpp"

namespace tendon::godot {
namespace {

// Of a figure's size. Two importers' floats agree to about 1e-5 of it, and another pose or another
// figure is off by a hundredth or more.
constexpr float kSameShape = 2e-3F;
// A difference in a matrix that is too small to see: a fiftieth of a degree.
constexpr float kSameAxes = 3e-4F;
// The cosine of half of 45 degrees. Importers turn a figure by whole right angles.
constexpr float kSameHeading = 0.924F;

using Joints = std::vector<std::optional<JointId>>;
using Matrices = std::vector<std::optional<Matrix3x4>>;

std::vector<std::size_t> parents_first(const Rig& rig) {
  const auto depth = [&](std::size_t bone) {
    std::size_t count = 0;
    for (auto at = rig.bones[bone].parent; at; at = rig.bones[*at].parent) ++count;
    return count;
  };
  std::vector<std::size_t> order(rig.bones.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, depth);
  return order;
}

Matrix3x4 scaling(float scale) { return to_matrix({.scale = glm::vec3{scale}}); }

// The two figures in the poses that each knows, and what follows from comparing them.
class Comparison {
 public:
  Comparison(const Asset& asset, const Rig& rig, std::span<const std::size_t> order,
             const Joints& joints)
      : skeleton_{asset.skeleton()},
        rig_{rig},
        order_{order},
        joints_{joints},
        joints_at_rest_(skeleton_.joint_count()),
        bones_at_rest_(rig.bones.size()),
        joint_from_bones(rig.bones.size()) {
    to_model_space(Pose{skeleton_}, joints_at_rest_);
    for (const std::size_t bone : order) {
      const std::optional<std::size_t> parent = rig.bones[bone].parent;
      bones_at_rest_[bone] =
          (parent ? bones_at_rest_[*parent] : Matrix3x4{}) * rig.bones[bone].rest;
    }
    compare_all(asset.skin());
  }

  /// If no bone's axes were turned or moved, the scale that each `joint_from_bone` is.
  [[nodiscard]] std::optional<float> common_scale() const {
    std::optional<float> scale;
    for (const std::optional<Matrix3x4>& matrix : joint_from_bones) {
      if (!matrix) continue;
      if (!scale) scale = glm::length(matrix->column(0));
      const Matrix3x4 difference = scaling(1 / *scale) * *matrix;
      for (int axis = 0; axis < 3; ++axis)
        if (glm::distance(difference.column(axis), Matrix3x4{}.column(axis)) > kSameAxes)
          return std::nullopt;
    }
    return scale;
  }

  /// Takes this bone to be at rest in the same place as its joint.
  [[nodiscard]] Matrix3x4 skeleton_from_model_at(std::size_t bone, JointId joint,
                                                 const Matrix3x4& joint_from_bone) const {
    return bones_at_rest_[bone] * inverse(joints_at_rest_[joint] * joint_from_bone);
  }
  [[nodiscard]] Matrix3x4 joint_from_bone_at_rest(std::size_t bone, JointId joint,
                                                  const Matrix3x4& skeleton_from_model) const {
    return inverse(skeleton_from_model * joints_at_rest_[joint]) * bones_at_rest_[bone];
  }

  // A Skeleton3D's space is that of a node above its first bone, or else that of the file with Y
  // up. The one that lays the two rest poses nearest together is right, even if they differ. Only
  // where they are the same pose, and it is turned from all of those, is that turn believed.
  [[nodiscard]] Matrix3x4 skeleton_from_model(std::size_t bone, JointId joint,
                                              const Matrix3x4& joint_from_bone) const {
    const Matrix3x4 by_bone = skeleton_from_model_at(bone, joint, joint_from_bone);
    std::vector<Matrix3x4> spaces;
    for (auto above = skeleton_.parent(joint); above; above = skeleton_.parent(*above))
      spaces.push_back(inverse(joints_at_rest_[*above]));
    spaces.push_back(to_matrix({.rotation = turn_to_y_up(skeleton_)}));
    for (Matrix3x4& space : spaces)
      space = scaling(glm::length(by_bone.column(0)) / glm::length(space.column(0))) * space;
    const Matrix3x4 best =
        std::ranges::min(spaces, {}, [&](const Matrix3x4& space) { return gap_at_rest(space); });
    const bool is_turned =
        std::abs(to_transform(best * inverse(by_bone)).rotation.w) < kSameHeading;
    return is_turned && gap_at_rest(by_bone) < kSameShape * gap_at_rest(best) ? by_bone : best;
  }

 private:
  Skeleton skeleton_;
  const Rig& rig_;
  std::span<const std::size_t> order_;
  const Joints& joints_;
  std::vector<Matrix3x4> joints_at_rest_;
  std::vector<Matrix3x4> bones_at_rest_;

 public:
  Matrices joint_from_bones;  ///< For the bones of poses that were found to be the same.
  bool has_same_shape = false;

 private:
  // The sum of the distances from each bone to its joint.
  [[nodiscard]] float gap_at_rest(const Matrix3x4& skeleton_from_model) const {
    float sum = 0;
    for (const std::size_t bone : order_)
      if (const std::optional<JointId> joint = joints_[bone])
        sum += glm::distance(
            transform_point(skeleton_from_model, joints_at_rest_[*joint].translation()),
            bones_at_rest_[bone].translation());
    return sum;
  }

  void compare_all(const Skin& skin) {
    const Matrices joints_at_rest{joints_at_rest_.begin(), joints_at_rest_.end()};
    Matrices joints_as_bound(skeleton_.joint_count());
    for (std::size_t entry = skin.palette_size(); entry-- > 0;)
      joints_as_bound[skin.joint(entry)] = inverse(skin.joint_from_mesh(entry));

    std::vector<std::span<const Bind>> skins{rig_.skins.begin(), rig_.skins.end()};
    std::ranges::stable_sort(skins, std::greater{}, &std::span<const Bind>::size);
    for (const std::span<const Bind> binds : skins) {
      // Fewer than three points fit any turn, so they serve only if there are no more.
      if (binds.size() < 3 && has_same_shape) break;
      Matrices bones_as_bound(rig_.bones.size());
      for (const Bind& bind : binds) bones_as_bound[bind.bone] = inverse(bind.bone_from_mesh);
      if (!compare(bones_as_bound, joints_as_bound)) compare(bones_as_bound, joints_at_rest);
    }
    const Matrices bones_at_rest{bones_at_rest_.begin(), bones_at_rest_.end()};
    if (!has_same_shape && !compare(bones_at_rest, joints_at_rest)) {
      compare(bones_at_rest, joints_at_rest, std::numeric_limits<float>::max());
      has_same_shape = false;
    }
  }

  bool compare(const Matrices& bones, const Matrices& joints, float tolerance = kSameShape) {
    std::vector<std::size_t> known;
    std::vector<Matrix3x4> from;
    std::vector<Matrix3x4> to;
    for (const std::size_t bone : order_) {
      const std::optional<Matrix3x4>& of_bone = bones[bone];
      const std::optional<JointId> joint = joints_[bone];
      const std::optional<Matrix3x4> of_joint = joint ? joints[*joint] : std::nullopt;
      if (!of_bone || !of_joint) continue;
      known.push_back(bone);
      from.push_back(*of_joint);
      to.push_back(*of_bone);
    }
    if (known.empty()) return false;
    const Similarity fit = fit_similarity(from, to);
    if (!(fit.error <= tolerance)) return false;
    for (std::size_t at = 0; at < known.size(); ++at)
      if (!joint_from_bones[known[at]])
        joint_from_bones[known[at]] = inverse(fit.matrix * from[at]) * to[at];
    has_same_shape = true;
    return true;
  }
};

// From a joint's space to that of another, or with none to model space.
Matrix3x4 between(const Pose& pose, std::optional<JointId> outer, JointId joint) {
  Matrix3x4 matrix = to_matrix(pose.local(joint));
  for (auto above = pose.skeleton().parent(joint); above != outer;
       above = pose.skeleton().parent(*above)) {
    if (!above) return inverse(model_from_joint(pose, outer.value_or(0))) * matrix;
    matrix = to_matrix(pose.local(*above)) * matrix;
  }
  return matrix;
}

}  // namespace

Pairing::Pairing(const Asset& asset, const Rig& rig)
    : bones_(rig.bones.size()), joint_from_bones_(rig.bones.size()) {
  const std::vector<std::size_t> order = parents_first(rig);
  const Joints joints = pair_by_name(asset, rig.bones, order);
  const Comparison comparison{asset, rig, order, joints};
  const std::optional<float> scale = comparison.common_scale();
  has_same_shape_ = comparison.has_same_shape;
  unit_ = 1 / scale.value_or(1);

  for (const std::size_t bone : order) {
    const std::optional<JointId> joint = joints[bone];
    const std::optional<Matrix3x4> found =
        scale ? scaling(*scale) : comparison.joint_from_bones[bone];
    if (!joint || !found) continue;
    skeleton_from_model_ = comparison.skeleton_from_model(bone, *joint, *found);
    break;
  }

  for (const std::size_t bone : order) {
    const std::optional<std::size_t> parent = rig.bones[bone].parent;
    const std::optional<JointId> joint = joints[bone];
    const std::optional<JointId> parent_joint = parent ? bones_[*parent].joint : std::nullopt;
    const Matrix3x4 joint_from_parent =
        parent ? joint_from_bones_[*parent] : inverse(skeleton_from_model_);
    bones_[bone] = {joint ? joint : parent_joint, parent, joint.has_value(),
                    scale && joint && parent && joints[*parent] &&
                        asset.skeleton().parent(*joint) == parent_joint};
    if (!joint) {
      joint_from_bones_[bone] = joint_from_parent * rig.bones[bone].rest;
    } else if (scale) {
      joint_from_bones_[bone] = scaling(*scale);
    } else {
      // A bone that moves no vertex has no bind pose. It is taken to rest as its joint does.
      const Matrix3x4 near_it =
          parent && parent_joint
              ? comparison.skeleton_from_model_at(*parent, *parent_joint, joint_from_parent)
              : skeleton_from_model_;
      joint_from_bones_[bone] = comparison.joint_from_bones[bone].value_or(
          comparison.joint_from_bone_at_rest(bone, *joint, near_it));
    }
  }
}

Transform Pairing::local(const Pose& pose, std::size_t bone) const {
  const Link& link = bones_[bone];
  const JointId joint = link.joint.value_or(0);
  if (link.is_plain) {
    Transform local = pose.local(joint);
    local.translation *= unit_;
    return local;
  }
  const Matrix3x4 parent_from_joint =
      link.parent ? inverse(joint_from_bones_[*link.parent]) : skeleton_from_model_;
  return to_transform(
      parent_from_joint *
      between(pose, link.parent ? bones_[*link.parent].joint : std::nullopt, joint) *
      joint_from_bones_[bone]);
}

}  // namespace tendon::godot
