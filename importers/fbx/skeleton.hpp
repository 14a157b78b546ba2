#pragma once

#include "fbx/source.hpp"

namespace tendon::importers::fbx {

/// The world matrix that a node had when a skin was bound to it.
using BindPose = std::map<int, glm::dmat4>;

/// Which nodes are joints, and how their transforms become those of the joints.
class Skeleton {
 public:
  struct Member {
    int node = 0;
    int parent = -1;  ///< A member.
    Inherit inherit = Inherit::kPlain;
    int joint = 0;
    bool has_helper = false;  ///< The next joint holds its scale.

    /// The joint whose matrix is the node's.
    [[nodiscard]] int scaled_joint() const { return joint + (has_helper ? 1 : 0); }
  };

  /// Adds the joints to the scene. Each `Binding::joint` of its meshes is a node, and becomes a
  /// joint. `posed` lists further nodes that must be joints.
  Skeleton(const Source& source, std::span<const int> posed, Scene& scene);

  [[nodiscard]] std::span<const Member> members() const { return members_; }
  [[nodiscard]] bool has(int node) const { return member_of_[node] >= 0; }

  /// Writes every joint, from the local transform of each member.
  void write_pose(std::span<const Trs> locals, std::span<Trs> pose) const;

  /// Moves the joints' rest to the bind pose, wherever a transform without shear gets there.
  void rest_in(const BindPose& bind_pose, Scene& scene) const;

 private:
  void choose_helpers(const Source& source);
  void add_joints(const Source& source, Scene& scene);

  std::vector<Member> members_;
  std::vector<int> member_of_;  // For each node, or -1.
};

}  // namespace tendon::importers::fbx
