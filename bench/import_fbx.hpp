#pragma once

#include <cstdint>

#include "text/file.hpp"

namespace bench {

/// An ASCII FBX file of skinned characters with baked animation, about 0.4 MB each.
tendon::importers::File generated_fbx(std::int64_t characters);

/// The size that an FBX file would have if its arrays were not compressed.
std::size_t inflated_size(const tendon::importers::File& file);

}  // namespace bench
