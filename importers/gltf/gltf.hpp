#pragma once

#include "text/file.hpp"

namespace tendon::importers {

/// Reads glTF 2.0, as JSON or as GLB, going by the bytes.
Scene read_gltf(File file, const Context& context);

}  // namespace tendon::importers
