#pragma once

// Maya binary. A .mb holds the statements of a .ma in IFF chunks. They are written down as text
// again, so that one reader acts on both, under the same limits.

#include "text/text.hpp"

namespace tendon::importers::mb {

/// Goes by the first bytes. If they show neither Maya binary nor Maya ASCII, by the extension.
bool is_binary_scene(const File& file);

/// The scene's statements. A place in them is the byte of the file that they came from.
Text transcribe(const File& file, const Context& context);

}  // namespace tendon::importers::mb
