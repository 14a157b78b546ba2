#include "panels.hpp"

#include <algorithm>
#include <array>

#include "document.hpp"

namespace demo {
namespace {

constexpr std::array<KeyHelp, 4> kCommonKeys{{{"Drag, wheel", "orbit, zoom"},
                                              {"1  2  3  4", "the four modes"},
                                              {"H", "hide the panels"},
                                              {"Esc", "quit"}}};

void wrapped(ImVec4 color, const std::string& text) {
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextWrapped("%s", text.c_str());
  ImGui::PopStyleColor();
}

void show_list(const char* noun, ImVec4 color, std::span<const std::string> messages) {
  const std::size_t count = messages.size();
  if (count > 0 &&
      ImGui::TreeNodeEx(noun, ImGuiTreeNodeFlags_DefaultOpen | ImGuiTreeNodeFlags_NoTreePushOnOpen,
                        "%zu %s%s", count, noun, count == 1 ? "" : "s")) {
    for (const std::string& message : messages) wrapped(color, message);
  }
}

}  // namespace

void begin_panel(const char* name, ImVec2 position, ImVec2 pivot, float width, float max_height) {
  ImGui::SetNextWindowPos(position, ImGuiCond_Always, pivot);
  ImGui::SetNextWindowSizeConstraints({width, 0}, {width, std::max(max_height, ems(3))});
  ImGui::Begin(name, nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoNav |
                   ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoFocusOnAppearing);
}

float free_width() {
  return std::max(ImGui::GetIO().DisplaySize.x - ems(kSidePanelEms + 3 * kMarginEms), ems(8));
}

void heading(const char* text) {
  ImGui::Spacing();
  ImGui::Separator();
  ImGui::TextColored(ImGui::GetStyleColorVec4(ImGuiCol_CheckMark), "%s", text);
}

void fact(const char* label, const std::string& value) {
  ImGui::TextDisabled("%s", label);
  ImGui::SameLine(ImGui::GetContentRegionMax().x - ImGui::CalcTextSize(value.c_str()).x);
  ImGui::TextUnformatted(value.c_str());
}

void show_keys(std::span<const KeyHelp> keys, float max_height) {
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  begin_panel("Keys", {window.x - ems(kMarginEms), ems(kMarginEms)}, {1, 0}, ems(kKeysEms),
              max_height);
  for (const KeyHelp& key : keys) fact(key.keys, key.action);
  ImGui::Separator();
  for (const KeyHelp& key : kCommonKeys) fact(key.keys, key.action);
  ImGui::End();
}

void show_messages(const Document& document) {
  if (document.error().empty() && document.warnings().empty() && document.notes().empty()) return;
  const float width = std::max(free_width() - ems(kKeysEms + kMarginEms), ems(16));
  begin_panel("Messages", {ems(kSidePanelEms + 2 * kMarginEms), ems(kMarginEms)}, {0, 0}, width,
              ems(9));
  if (!document.error().empty()) wrapped({1, 0.45F, 0.42F, 1}, document.error());
  show_list("warning", {1, 0.82F, 0.4F, 1}, document.warnings());
  show_list("note", {0.62F, 0.8F, 1, 1}, document.notes());
  ImGui::End();
}

void show_progress(const Progress& progress) {
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  begin_panel("Progress", {window.x / 2, window.y / 2}, {0.5F, 0.5F}, std::min(ems(24), window.x),
              window.y);
  ImGui::TextWrapped("%s", progress.task.c_str());
  ImGui::ProgressBar(progress.done);
  ImGui::End();
}

}  // namespace demo
