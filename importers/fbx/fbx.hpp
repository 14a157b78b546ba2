#pragma once

// FBX, binary and ASCII. tree/ reads either into records, document.hpp links those into objects,
// and the rest makes a Scene of them.

#include "text/file.hpp"

namespace tendon::importers {

/// The scene in the file's own axes and units. Honours `ImportOptions::frames`.
Scene read_fbx(File file, const Context& context);

/// Whether the bytes start as an FBX file's do.
bool is_fbx(std::string_view bytes);

}  // namespace tendon::importers
