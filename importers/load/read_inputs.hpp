#pragma once

#include "load/borrowed_clips.hpp"
#include "load/unity_metas.hpp"

namespace tendon::importers {

/// Reads the models and clips, on several threads, into one scene. Of the `descriptions`, only the
/// "figure" is applied. If new clips are being made for a compiled model, `borrowed` takes its own.
/// `captures` gets the names of the clips that are not the model's.
Scene read_inputs(std::span<const std::string> paths, std::span<const std::string> descriptions,
                  const UnityMetas& metas, const ImportOptions& options, BorrowedClips& borrowed,
                  std::vector<std::string>& captures, Report& report);

}  // namespace tendon::importers
