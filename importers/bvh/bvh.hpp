#pragma once

#include "text/file.hpp"

namespace tendon::importers {

/// Reads a Biovision hierarchy as a skeleton and one clip, Y up. End Sites are not joints.
Scene read_bvh(File file, const Context& context);

}  // namespace tendon::importers
