#pragma once

#include <string>

#include "compile/sizes.hpp"

namespace tendon::cli {

/// Such as "1.25 MB (skeleton 3.2 kB, meshes 197 kB, textures 1.05 MB)". Empty parts are left out.
std::string size_summary(const importers::BlobSizes& sizes);

/// An object with every part, and the total, in bytes.
std::string sizes_json(const importers::BlobSizes& sizes);

}  // namespace tendon::cli
