#pragma once

#include "maya/curves/document.hpp"

namespace tendon::importers::maya {

/// The joints that a document plays on.
struct Target {
  Scene scene{};  ///< Its axes, units and joints.
  std::vector<int> joint_of_node{};
  double length = 1;      ///< The document's linear unit, in the scene's.
  bool borrowed = false;  ///< The joints are another file's.

  /// Where attributes without a track take their values from. `joint` may be -1.
  [[nodiscard]] SceneJoint defaults_of(int joint) const {
    return borrowed && joint >= 0 ? scene.joints[joint] : SceneJoint{};
  }
};

/// The base's skeleton if there is one. Otherwise the document's transforms, at rest on its first
/// frame.
Target choose_target(const Document& document, const Context& context);

/// The target with the document's clip, and one more for each layer if the options keep them.
Scene bind_clips(Document document, Target target, const Context& context);

}  // namespace tendon::importers::maya
