#pragma once

// A skeleton's joints and channels, as `pair_names` takes them.

#include "base/joint_names.hpp"
#include "core/access.hpp"

namespace tendon {

inline std::pmr::vector<NamedNode> named_joints(const Skeleton& skeleton,
                                                std::pmr::memory_resource* memory) {
  std::pmr::vector<NamedNode> nodes(skeleton.joint_count(), memory);
  for (JointId id = 0; id < nodes.size(); ++id)
    nodes[id] = {skeleton.joint_name(id), static_cast<int>(skeleton.parent(id).value_or(-1))};
  return nodes;
}

inline std::pmr::vector<NamedNode> named_channels(const Skeleton& skeleton,
                                                  std::pmr::memory_resource* memory) {
  std::pmr::vector<NamedNode> nodes(skeleton.channel_count(), memory);
  for (ChannelId id = 0; id < nodes.size(); ++id) nodes[id].name = skeleton.channel_name(id);
  return nodes;
}

}  // namespace tendon
