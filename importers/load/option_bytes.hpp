#pragma once

// The options that results depend on, for a cache's keys. An option that is added stops these from
// compiling until it is listed.

#include "tendon/importers/compile.hpp"
#include "tendon/importers/import.hpp"
#include "text/packing.hpp"

namespace tendon::importers {

inline std::string option_bytes(const ImportOptions& options) {
  const auto& [frames, up, scale, encoding, search_paths, strip_joints, retarget, new_clips_only,
               keep_layers, mov_channels, mov_frames_per_second, trim, show_pairs, textures,
               motion_matching, jobs] = options;
  return pack(frames, up, scale, encoding, search_paths, strip_joints, retarget, new_clips_only,
              keep_layers, mov_channels, mov_frames_per_second, trim, show_pairs, textures,
              motion_matching);
}

inline std::string option_bytes(const CompileOptions& options) {
  const auto& [tolerance, shell, vertex_map, jobs] = options;
  return pack(tolerance, shell, vertex_map);
}

}  // namespace tendon::importers
