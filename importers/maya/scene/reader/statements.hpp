#pragma once

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

/// Adds a scene and all that it references to the document. Referenced FBX files are turned so that
/// `up` is up.
void read_scene(Document& document, File file, const Context& context, UpAxis up = UpAxis::kY);

/// Adds the statements in `part`, a piece of `text`, which must outlive the document.
void read_statements(Document& document, const Text& text, std::string_view part,
                     const Context& context);

}  // namespace tendon::importers::ma
