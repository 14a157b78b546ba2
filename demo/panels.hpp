#pragma once

// The layout and the widgets that all modes share. Sizes are in ems, so they follow the DPI.

#include <imgui.h>

#include <string>

#include "mode.hpp"

namespace demo {

class Document;
struct Progress;

inline constexpr float kSidePanelEms = 19;
inline constexpr float kKeysEms = 17;
inline constexpr float kMarginEms = 0.7F;

inline float ems(float count) { return count * ImGui::GetFontSize(); }

inline ImVec2 on_screen(glm::vec2 point) { return {point.x, point.y}; }
inline glm::vec2 from_screen(ImVec2 point) { return {point.x, point.y}; }

/// Opens a panel as tall as its contents, with `pivot` (0 to 1 across it) at `position`.
/// Close it with `ImGui::End`.
void begin_panel(const char* name, ImVec2 position, ImVec2 pivot, float width, float max_height,
                 float min_height = 0);

/// The width of the window to the right of the side panel.
float free_width();

void heading(const char* text);
/// A heading that folds. Returns whether it is open.
bool section(const std::string& label, bool starts_open = true);
/// A dim label with a value at the right edge.
void fact(const char* label, const std::string& value);
void wrapped(ImVec4 color, const std::string& text);
/// A full-width bar that is filled by `share`, with a text at each end.
void labelled_bar(float share, const std::string& left, const std::string& right);
/// In the middle of a box. Text that is too wide is made a little smaller, and then cut off.
void draw_fitted_text(ImVec2 low, ImVec2 high, const char* text);
/// A button that looks pressed while `is_lit`.
bool lit_button(const char* label, bool is_lit, ImVec2 size = {});

/// Sets widgets side by side, and starts a new row when one is full.
class Flow {
 public:
  bool button(const char* label, bool is_lit);
  bool checkbox(const char* label, bool& is_on);

 private:
  void make_room(float width);

  bool is_first_ = true;
};

/// Lists a mode's keys and the common ones in the current panel.
void list_keys(std::span<const KeyHelp> keys);
void show_keys(std::span<const KeyHelp> keys, float max_height);
/// Between the side panel and what takes `right_width` at the window's right.
void show_messages(const Document& document, std::string_view remark, float right_width);
void show_progress(const Progress& progress);

/// A place to click that the caller draws itself, and that can have the keyboard's focus.
inline bool invisible_button(const char* name, const ImVec2& size) {
#if IMGUI_VERSION_NUM >= 19140
  return ImGui::InvisibleButton(name, size, ImGuiButtonFlags_EnableNav);
#else
  return ImGui::InvisibleButton(name, size);
#endif
}

}  // namespace demo
