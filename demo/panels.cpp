#include "panels.hpp"

#include <algorithm>
#include <array>
#include <glm/common.hpp>
#include <utility>

#include "document.hpp"

namespace demo {
namespace {

constexpr float kNarrowestMessagesEms = 12;
constexpr float kTallestMessagesEms = 12;

constexpr std::array<KeyHelp, 4> kCommonKeys{{{"Drag, wheel", "orbit, zoom"},
                                              {"1  2  3  4", "the four modes"},
                                              {"H", "hide the panels"},
                                              {"Esc", "quit"}}};

void show_list(const char* noun, ImVec4 color, std::span<const std::string> messages) {
  const std::size_t count = messages.size();
  if (count > 0 &&
      ImGui::TreeNodeEx(noun, ImGuiTreeNodeFlags_DefaultOpen | ImGuiTreeNodeFlags_NoTreePushOnOpen,
                        "%zu %s%s", count, noun, count == 1 ? "" : "s")) {
    for (const std::string& message : messages) wrapped(color, message);
  }
}

}  // namespace

void begin_panel(const char* name, ImVec2 position, ImVec2 pivot, float width, float max_height,
                 float min_height) {
  ImGui::SetNextWindowPos(position, ImGuiCond_Always, pivot);
  ImGui::SetNextWindowSizeConstraints({width, min_height}, {width, std::max(max_height, ems(3))});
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

bool section(const std::string& label, bool starts_open) {
  ImGui::Separator();
  ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetStyleColorVec4(ImGuiCol_CheckMark));
  const bool is_open =
      ImGui::TreeNodeEx(label.c_str(), (starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0) |
                                           ImGuiTreeNodeFlags_NoTreePushOnOpen);
  ImGui::PopStyleColor();
  return is_open;
}

void fact(const char* label, const std::string& value) {
  ImGui::TextDisabled("%s", label);
  ImGui::SameLine(ImGui::GetContentRegionMax().x - ImGui::CalcTextSize(value.c_str()).x);
  ImGui::TextUnformatted(value.c_str());
}

void wrapped(ImVec4 color, const std::string& text) {
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextWrapped("%s", text.c_str());
  ImGui::PopStyleColor();
}

void labelled_bar(float share, const std::string& left, const std::string& right) {
  ImGui::ProgressBar(share, {-FLT_MIN, 0}, "");
  const glm::vec2 padding = from_screen(ImGui::GetStyle().FramePadding);
  const glm::vec2 low = from_screen(ImGui::GetItemRectMin()) + padding;
  const glm::vec2 high = from_screen(ImGui::GetItemRectMax()) - padding;
  const float split = high.x - ImGui::CalcTextSize(right.c_str()).x;
  const ImVec4 left_part{low.x, low.y, split - padding.x, high.y};
  const ImU32 color = ImGui::GetColorU32(ImGuiCol_Text);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddText(nullptr, 0, on_screen(low), color, left.c_str(), nullptr, 0, &left_part);
  list.AddText({split, low.y}, color, right.c_str());
}

void draw_fitted_text(ImVec2 low, ImVec2 high, const char* text) {
  constexpr float kSmallestScale = 0.75F;  // Any smaller is hard to read.
  const ImVec4 box{low.x + 2, low.y, high.x - 2, high.y};
  const glm::vec2 room{box.z - box.x, box.w - box.y};
  const glm::vec2 size = from_screen(ImGui::CalcTextSize(text));
  const float scale = std::clamp(room.x / std::max(size.x, 1.0F), kSmallestScale, 1.0F);
  const glm::vec2 corner = glm::vec2{box.x, box.y} + glm::max(room - scale * size, 0.0F) / 2.0F;
  ImGui::GetWindowDrawList()->AddText(nullptr, ems(scale), on_screen(corner),
                                      ImGui::GetColorU32(ImGuiCol_Text), text, nullptr, 0, &box);
}

bool lit_button(const char* label, bool is_lit, ImVec2 size) {
  const auto color = [&](ImGuiCol unlit) {
    return ImGui::GetStyleColorVec4(is_lit ? ImGuiCol_ButtonActive : unlit);
  };
  ImGui::PushStyleColor(ImGuiCol_Button, color(ImGuiCol_Button));
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, color(ImGuiCol_ButtonHovered));
  const bool is_pressed = ImGui::Button(label, size);
  ImGui::PopStyleColor(2);
  return is_pressed;
}

void Flow::make_room(float width) {
  if (std::exchange(is_first_, false)) return;
  ImGui::SameLine();
  if (ImGui::GetContentRegionAvail().x < width) ImGui::NewLine();
}

bool Flow::button(const char* label, bool is_lit) {
  make_room(ImGui::CalcTextSize(label).x + 2 * ImGui::GetStyle().FramePadding.x);
  return lit_button(label, is_lit);
}

bool Flow::checkbox(const char* label, bool& is_on) {
  make_room(ImGui::GetFrameHeight() + ImGui::GetStyle().ItemInnerSpacing.x +
            ImGui::CalcTextSize(label).x);
  return ImGui::Checkbox(label, &is_on);
}

void list_keys(std::span<const KeyHelp> keys) {
  for (const KeyHelp& key : keys) fact(key.keys, key.action);
  ImGui::Separator();
  for (const KeyHelp& key : kCommonKeys) fact(key.keys, key.action);
}

void show_keys(std::span<const KeyHelp> keys, float max_height) {
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  begin_panel("Keys", {window.x - ems(kMarginEms), ems(kMarginEms)}, {1, 0}, ems(kKeysEms),
              max_height);
  list_keys(keys);
  ImGui::End();
}

void show_messages(const Document& document, std::string_view remark, float right_width) {
  const bool has_failed = !document.error().empty();
  if (!has_failed && document.warnings().empty() && document.notes().empty() && remark.empty())
    return;
  const float width = std::max(free_width() - right_width, ems(kNarrowestMessagesEms));
  begin_panel("Messages", {ems(kSidePanelEms + 2 * kMarginEms), ems(kMarginEms)}, {0, 0}, width,
              ems(kTallestMessagesEms));
  if (has_failed) wrapped({1, 0.45F, 0.42F, 1}, document.error());
  if (has_failed && document.model()) ImGui::TextWrapped("The last good version stays.");
  if (!has_failed && !remark.empty()) wrapped({0.5F, 0.88F, 0.55F, 1}, std::string{remark});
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
