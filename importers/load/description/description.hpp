#pragma once

#include "text/file.hpp"

namespace tendon::importers {

/// Goes by the extension, ignoring case.
bool is_description(const std::string& path);

/// Edits the scene's clips and adds masks and an animator, as docs/description.md describes.
/// `captures` names the clips that are not the model's own, which motion matching uses by default.
/// Returns the names of the clips that it made or changed.
std::vector<std::string> apply_description(Scene& scene, File file,
                                           std::span<const std::string> captures,
                                           const Context& context);

}  // namespace tendon::importers
