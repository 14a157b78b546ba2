#pragma once

#include "text/file.hpp"

namespace tendon::importers {

/// Reads an .md5mesh or an .md5anim, versions 10 to 12. An animation brings its own skeleton, at
/// rest in its first frame.
Scene read_md5(File file, const Context& context);

}  // namespace tendon::importers
