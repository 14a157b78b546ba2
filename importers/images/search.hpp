#pragma once

// Finding the image that a model names, often by a path on its author's machine.

#include "text/file.hpp"

namespace tendon::importers {

/// Whether the name ends like an image that `decode_image` reads.
bool is_image_name(const std::string& name);

struct FoundImage {
  std::string path{};
  std::string rival{};  ///< Another file that fits the name as well, if there is one.
};

/// The warning for an image that has a rival.
std::string explain_rival(const FoundImage& image);

/// `find_named_file` for an image. If there is none of that very name, it tries the usual
/// extensions, and then all of those in the folders below the model.
std::optional<FoundImage> find_texture(std::string_view named, const std::string& referrer,
                                       const ImportOptions& options);

/// For an image that was not found: if one of its name lies near the model's folder but outside it,
/// says so and gives the flag. Only names are looked at there.
std::optional<std::string> explain_texture_outside(std::string_view named,
                                                   const std::string& referrer);

}  // namespace tendon::importers
