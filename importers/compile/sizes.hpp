#pragma once

#include <cstddef>

#include "tendon/asset.hpp"

namespace tendon::importers {

/// Where a blob's bytes go. The parts add up to the total.
struct BlobSizes {
  std::size_t skeleton = 0;
  std::size_t clips = 0;
  std::size_t meshes = 0;  ///< With the skin, but without morph targets.
  std::size_t morphs = 0;
  std::size_t textures = 0;
  std::size_t matching = 0;  ///< The features of a motion database.
  std::size_t other = 0;     ///< Masks, the animator, the header and padding.
  std::size_t total = 0;
};

BlobSizes measure_blob(const Asset& asset);

}  // namespace tendon::importers
