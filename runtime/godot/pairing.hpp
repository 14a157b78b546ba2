#pragma once

// Pairs the bones of a Skeleton3D with an asset's joints, and works out how to pose the first from
// the second. Nothing here calls Godot.
//
// Both came from one file, but each importer may have changed axes and units. So in the skeleton's
// space, a bone is at
//
//   skeleton_from_model * model_from_joint * joint_from_bone
//
// The first is one matrix for the whole figure, and the last is a constant for each bone. That
// constant comes from a pose that both sides know: the one in which the mesh was bound. Their rest
// poses may differ, and do for most FBX files.

#include <string>
#include <tendon/tendon.hpp>
#include <vector>

namespace tendon::godot {

struct Bone {
  std::string name{};
  std::string source_name{};  ///< What a BoneMap renamed it from, if anything.
  std::optional<std::size_t> parent{};
  Matrix3x4 rest{};  ///< Relative to its parent.
};

/// One entry of one of Godot's `Skin`s.
struct Bind {
  std::size_t bone = 0;
  Matrix3x4 bone_from_mesh{};
};

struct Rig {
  std::vector<Bone> bones{};
  std::vector<std::vector<Bind>> skins{};
};

class Pairing {
 public:
  Pairing() = default;
  Pairing(const Asset& asset, const Rig& rig);

  [[nodiscard]] const Matrix3x4& skeleton_from_model() const noexcept {
    return skeleton_from_model_;
  }
  /// Whether both are the same figure, with bones of the same lengths.
  [[nodiscard]] bool has_same_shape() const noexcept { return has_same_shape_; }
  [[nodiscard]] std::size_t bone_count() const noexcept { return bones_.size(); }
  [[nodiscard]] bool is_paired(std::size_t bone) const { return bones_[bone].is_paired; }

  /// The joint that a bone moves with. For one that is not paired, that of its nearest paired
  /// ancestor, if it has any.
  [[nodiscard]] std::optional<JointId> joint(std::size_t bone) const { return bones_[bone].joint; }
  /// Without a joint, this starts from model space.
  [[nodiscard]] const Matrix3x4& joint_from_bone(std::size_t bone) const {
    return joint_from_bones_[bone];
  }

  /// A paired bone's transform relative to its parent.
  [[nodiscard]] Transform local(const Pose& pose, std::size_t bone) const;

 private:
  struct Link {
    std::optional<JointId> joint{};
    std::optional<std::uint32_t> parent{};
    bool is_paired = false;
    /// It has its joint's parent and axes, and at most another unit.
    bool is_plain = false;
  };
  std::vector<Link> bones_;
  std::vector<Matrix3x4> joint_from_bones_;
  Matrix3x4 skeleton_from_model_;
  float unit_ = 1;  // A joint's unit of length, in its bone's.
  bool has_same_shape_ = true;
};

}  // namespace tendon::godot
