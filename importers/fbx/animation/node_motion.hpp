#pragma once

#include "fbx/animation/takes.hpp"
#include "fbx/nodes.hpp"

namespace tendon::importers::fbx {

/// A node's local transform throughout one take. It does not refer to the file.
class NodeMotion {
 public:
  NodeMotion(const Node& node, const Take& take);

  [[nodiscard]] Trs at(double frame) const;
  [[nodiscard]] bool varies() const { return !moving_.empty(); }
  void list_curves(std::vector<const SceneCurve*>& curves) const;

 private:
  TransformStack stack_;  // With the values of the parts that the take sets and does not change.
  Trs still_;
  std::vector<std::pair<std::size_t, Drive>> moving_;  // By part.
};

}  // namespace tendon::importers::fbx
