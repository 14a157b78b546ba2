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

/// Opens a panel as tall as its contents, with `pivot` (0 to 1 across it) at `position`.
/// Close it with `ImGui::End`.
void begin_panel(const char* name, ImVec2 position, ImVec2 pivot, float width, float max_height);

/// The width of the window to the right of the side panel.
float free_width();

void heading(const char* text);
/// A dim label with a value at the right edge.
void fact(const char* label, const std::string& value);

void show_keys(std::span<const KeyHelp> keys, float max_height);
void show_messages(const Document& document);
void show_progress(const Progress& progress);

}  // namespace demo
