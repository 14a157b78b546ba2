#pragma once

#include "maya/scene/extract/joint_layout.hpp"
#include "maya/scene/extract/meshes.hpp"

namespace tendon::importers::ma {

/// The nodes that become joints: Maya's joints, whatever carries a mesh, and their ancestors.
class Skeleton {
 public:
  /// Without joints and meshes, it is the animated transforms.
  Skeleton(Graph& graph, const Scene& scene);

  [[nodiscard]] std::vector<NodeId> nodes() const;
  [[nodiscard]] std::vector<Watched> watched() const;

  /// Looks at the pose at each of the times, adds the joints that can hold them all to the scene,
  /// and points its bindings at them. The rest pose is `bind_pose`, where that has one, and
  /// otherwise the pose at the first time.
  void add_joints(Scene& scene, std::span<const double> seconds, const BindPose& bind_pose,
                  Report& report);

  /// Writes the pose at a time on Maya's timeline. Needs neither the graph nor the document.
  [[nodiscard]] std::function<void(double, std::span<Trs>)> poser() const;

 private:
  struct Member {
    NodeId node = kNoNode;
    int parent = -1;  // Among the members.
    StepId step = kNoStep;
    StepId distortion = kNoStep;
    JointLayout layout;
    std::size_t first_joint = 0;
  };

  void keep(NodeId node);
  void keep_animated_transforms();
  void observe(std::span<const double> seconds, Report& report);
  void rest_in_bind_pose(Scene& scene, const BindPose& bind_pose) const;
  void add_euler_rigs(Scene& scene);

  Graph& graph_;
  std::vector<Member> members_;
  std::unordered_map<NodeId, int> member_of_;
  std::vector<Trs> first_pose_;
};

}  // namespace tendon::importers::ma
