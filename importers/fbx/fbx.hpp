#pragma once

// FBX, binary and ASCII. tree/ reads either into records, document.hpp links those into objects,
// and the rest makes a Scene of them.

#include "text/file.hpp"

namespace tendon::importers {

/// The scene in the file's own axes and units. Honours `ImportOptions::frames` and
/// `Context::unity_meta`.
Scene read_fbx(File file, const Context& context);

/// Whether Unity's .meta file for a model has a list of clips. Throws if it cannot be read.
bool lists_unity_clips(File meta, const ImportOptions& options);

/// Whether the bytes start as an FBX file's do.
bool is_fbx(std::string_view bytes);

}  // namespace tendon::importers
