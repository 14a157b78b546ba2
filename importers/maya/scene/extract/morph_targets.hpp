#pragma once

#include "maya/scene/history/replay.hpp"
#include "scene/normals.hpp"

namespace tendon::importers::ma {

struct MorphTarget {
  NodeId blend_shape = kNoNode;
  int weight = 0;  ///< Its index in the blendShape's weights.
  double peak = 1;
  PointOffsets offsets{};
};

std::vector<MorphTarget> read_morph_targets(const Document& document, History& history,
                                            const Surface& surface, Report& report);

/// The shapes that serve as targets of a blendShape.
std::vector<bool> find_target_shapes(const Document& document);

}  // namespace tendon::importers::ma
