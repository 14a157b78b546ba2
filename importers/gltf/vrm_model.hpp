#pragma once

// What VRM adds to glTF, for avatars and for their animations, in the terms of VRM 1.0.

#include <map>
#include <string>
#include <vector>

#include "tendon/importers/scene.hpp"

namespace tendon::importers::gltf {

/// A face such as "happy" or "blink", which has the same name on every avatar.
struct VrmExpression {
  struct Bind {
    int mesh = 0;
    std::size_t target = 0;
    double weight = 1;
  };

  std::string name{};
  std::vector<Bind> binds{};  ///< In an avatar: the morph targets that make it.
  bool is_binary = false;     ///< In an avatar: it is fully on above 0.5, and otherwise off.
  int node = -1;              ///< In an animation: the node whose x is its weight.
};

/// One node's settings, which VRM gives for a step of a sixtieth of a second.
struct VrmSpring {
  int node = 0;
  /// The node at the end of its bone. In VRM 0 there is none: the node and all below it swing.
  int tail = -1;
  double stiffness = 1;
  double drag = 0.5;
  glm::dvec3 gravity{0};
  double radius = 0;
  int centre = -1;  ///< The node that it is simulated relative to, in place of the world.
  std::vector<std::string> collider_groups{};
};

struct VrmSprings {
  std::vector<VrmSpring> springs{};
  std::vector<std::pair<int, SceneCollider>> colliders{};  ///< Each with its node.
};

struct Vrm {
  bool is_version_0 = false;           ///< Such an avatar faces -Z, and later ones +Z.
  std::map<int, std::string> bones{};  ///< The humanoid bone that each node is.
  std::vector<VrmExpression> expressions{};
  int gaze_node = -1;  ///< In an animation: the node that turns as the eyes should.
  VrmSprings springs{};
};

}  // namespace tendon::importers::gltf
