#pragma once

#include <vector>

#include "gltf/document.hpp"

namespace tendon::importers::gltf {

/// What a node has become.
struct NodeRole {
  bool shown = false;   ///< It is in the scene that is read.
  int joint = -1;       ///< The joint that has the node's transform in model space, or -1.
  int translated = -1;  ///< The joint that has its translation: another, if its matrix shears.
  bool is_expression = false;  ///< It is no joint: its x is the weight of a VRM expression.
};

/// Makes a joint of every node that is in the scene, in a skin that the scene uses, or above one
/// of those. Only leaves that do no more than hold a skinned mesh are left out.
std::vector<NodeRole> read_skeleton(const Document& document, Scene& scene);

/// The node's name, or one made from its index.
std::string node_name(const Model& model, int node);

/// The same, but a node without a name takes that of its mesh, if it can.
std::string shown_name(const Model& model, int node);

}  // namespace tendon::importers::gltf
