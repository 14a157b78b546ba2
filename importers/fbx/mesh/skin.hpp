#pragma once

#include "fbx/skeleton.hpp"

namespace tendon::importers::fbx {

struct Skin {
  /// Each `joint` is a node, and each matrix lacks the geometric transform of the mesh's own node.
  std::vector<Binding> bindings{};
  std::vector<Influence> weights{};  ///< Each `vertex` is a point.
  BindPose bind_pose{};
  bool wants_dual_quaternions = false;
};

/// Empty if the geometry has no skin. `name` is for messages.
Skin read_skin(const Source& source, ObjectId geometry, std::size_t point_count,
               std::string_view name);

/// What the file's `Pose` objects say, for nodes that no skin has a matrix for.
void complete_bind_pose(const Source& source, BindPose& bind_pose);

}  // namespace tendon::importers::fbx
