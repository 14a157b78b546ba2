#pragma once

// What VRM adds to glTF, for avatars and for their animations, in the terms of VRM 1.0.

#include <map>
#include <string>
#include <vector>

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

struct Vrm {
  bool is_version_0 = false;           ///< Such an avatar faces -Z, and later ones +Z.
  std::map<int, std::string> bones{};  ///< The humanoid bone that each node is.
  std::vector<VrmExpression> expressions{};
  int gaze_node = -1;  ///< In an animation: the node that turns as the eyes should.
};

}  // namespace tendon::importers::gltf
