#pragma once

// Level of detail in a palette: which joints are worked out, and what the other entries get.

#include <algorithm>

#include "blob/format.hpp"

namespace tendon {

/// Joints after the last that has an entry are never needed, and those without a stand-in always.
inline std::size_t joints_to_visit(const format::Skin& skin, std::size_t active_joints) {
  return std::clamp<std::size_t>(active_joints, skin.needed_joints, skin.first_entries.count - 1);
}

/// Fills the entries of the joints that were not visited.
inline void copy_stand_ins(const format::Skin& skin, std::size_t visited, Matrix3x4* palette) {
  const std::span<const format::PaletteEntry> entries = skin.entries.span();
  for (std::size_t entry = skin.first_entries[visited]; entry < entries.size(); ++entry)
    palette[entry] = palette[entries[entry].stand_in];
}

}  // namespace tendon
