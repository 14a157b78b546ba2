#pragma once

#include <imgui.h>

namespace demo {

/// The current state, the transition under way, and the point in a blend space.
inline constexpr ImU32 kLiveColor = IM_COL32(245, 122, 43, 255);
inline constexpr ImU32 kCanvasColor = IM_COL32(12, 14, 20, 255);
inline constexpr ImU32 kPassColor = IM_COL32(130, 225, 140, 255);
inline constexpr ImU32 kFailColor = IM_COL32(255, 125, 115, 255);
inline constexpr ImU32 kClipColor = IM_COL32(130, 190, 255, 255);

}  // namespace demo
