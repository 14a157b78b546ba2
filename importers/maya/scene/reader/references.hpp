#pragma once

// The `file` command, which names the other files that a scene is made of.

#include "maya/scene/reader/builder.hpp"

namespace tendon::importers::ma {

/// A file whose statements are to be read next.
struct Reference {
  const Text* text = nullptr;
  std::string prefix{};    ///< For the names of its nodes.
  std::string identity{};  ///< Its resolved path.
};

/// Acts on the `file` statement at `command`. Gives nothing if that loads no file.
std::optional<Reference> open_reference(Builder& builder, std::string_view command,
                                        const Arguments& arguments);

/// Decodes the file, text or binary, keeps it in the document, and warns if it lacks its end. Never
/// null.
const Text* decode_scene(Load& load, File file);

std::string resolved_path(const std::string& path);

}  // namespace tendon::importers::ma
