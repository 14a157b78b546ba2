#pragma once

#include <algorithm>
#include <cmath>

#include "panels.hpp"

namespace demo {

inline constexpr ImU32 kEventColor = IM_COL32(255, 210, 90, 255);

/// A full-width widget with time running across it.
class Track {
 public:
  Track(const char* name, float height, float duration)
      : low_{ImGui::GetCursorScreenPos()},
        high_{low_.x + std::max(ImGui::GetContentRegionAvail().x, ems(2)), low_.y + height},
        duration_{std::max(duration, 1e-6F)} {
    invisible_button(name, {high_.x - low_.x, height});
    canvas().AddRectFilled(low_, high_, ImGui::GetColorU32(ImGuiCol_FrameBg), ems(0.25F));
  }

  static ImDrawList& canvas() { return *ImGui::GetWindowDrawList(); }

  /// `down` runs from 0 at the top to 1 at the bottom.
  [[nodiscard]] ImVec2 at(float seconds, float down) const {
    return {std::lerp(left(), right(), seconds / duration_), std::lerp(low_.y, high_.y, down)};
  }
  [[nodiscard]] float seconds_under_mouse() const {
    return duration_ * (ImGui::GetMousePos().x - left()) / (right() - left());
  }
  /// Moves text left where it would run off the end.
  void label(ImVec2 position, ImU32 color, const char* text) const {
    position.x = std::min(position.x, right() - ImGui::CalcTextSize(text).x);
    canvas().AddText(position, color, text);
  }
  void playhead(float seconds) const {
    const float shown = std::min(seconds, duration_);
    canvas().AddLine(at(shown, 0), at(shown, 1), ImGui::GetColorU32(ImGuiCol_CheckMark), 2);
  }

 private:
  [[nodiscard]] float left() const { return low_.x + ems(0.4F); }
  [[nodiscard]] float right() const { return high_.x - ems(0.4F); }

  ImVec2 low_, high_;
  float duration_;
};

}  // namespace demo
