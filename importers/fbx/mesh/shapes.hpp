#pragma once

#include "fbx/animation/channels.hpp"
#include "scene/normals.hpp"

namespace tendon::importers::fbx {

/// One weight of a mesh's blend shapes.
struct ShapeChannel {
  Channel channel{};
  std::vector<const Record*> shapes{};  ///< Several are in-betweens.
  const Record* full_weights = nullptr;
};

struct ShapeTarget {
  double peak = 1;
  PointOffsets offsets{};
};

std::vector<ShapeChannel> find_shape_channels(const Source& source, ObjectId geometry);

std::vector<ShapeTarget> read_targets(const Tree& tree, const ShapeChannel& channel,
                                      std::size_t point_count);

}  // namespace tendon::importers::fbx
