#pragma once

// Turns the skins, clusters, wires and lattices on a surface into joints and weights.
//
// Each deformer moves a point by a weighted sum of matrices, and so a stack of them moves it by a
// weighted sum of products. Where such a product is how some node moves, that node becomes a joint.
// Any other product gets a joint of its own, which is added to the document.

#include <set>

#include "maya/scene/extract/meshes.hpp"
#include "maya/scene/history/surface.hpp"
#include "maya/scene/node_warning.hpp"
#include "scene/mesh_parts.hpp"

namespace tendon::importers::ma {

class Skins {
 public:
  Skins(Document& document, Graph& graph, MeshWarnings& warnings, Report& report)
      : document_{document}, graph_{graph}, warnings_{warnings}, report_{report} {}

  /// `parent` is the transform above this instance of `shape`.
  void bind(MeshParts& parts, NodeId shape, NodeId parent, const Surface& surface);

  /// Gives the warnings that cover all meshes.
  BindPose finish() &&;

 private:
  class Binder;

  Document& document_;
  Graph& graph_;
  MeshWarnings& warnings_;
  Report& report_;
  BindPose bind_pose_;
  BindPose rigid_bind_pose_;  // It counts only for joints that no skinCluster uses.
  std::vector<NodeId> dual_quaternion_;
  std::set<NodeId> warned_of_motion_;
  std::size_t added_joints_ = 0;
};

}  // namespace tendon::importers::ma
