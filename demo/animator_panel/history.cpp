#include "animator_panel/history.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "animator_panel/colors.hpp"
#include "track.hpp"

namespace demo {
namespace {

constexpr float kHistoryTrackEms = 2.1F;
/// The timeline shows at least this much, so that it does not race while the recording is young.
constexpr double kShortestSpanSeconds = 10;
/// Where the band of states ends and the log's ticks begin, as a share of the track's height.
constexpr float kBandBottom = 0.68F;

ImU32 color_of(LogKind kind) {
  switch (kind) {
    case LogKind::kTransition:
      return ImGui::GetColorU32(ImGuiCol_Text);
    case LogKind::kClipEvent:
      return kEventColor;
    case LogKind::kSlot:
      return kClipColor;
    case LogKind::kRefusal:
      return kFailColor;
    case LogKind::kReload:
      break;
  }
  return kPassColor;
}

void draw_states(const Track& track, const Recording<Moment>& recording, std::size_t layer) {
  constexpr float kGoldenTurn = 0.618F;  // Keeps the hues of any few states apart.
  const auto& entries = recording.entries();
  const double start = entries.front().seconds;
  const auto state_of = [&](const Recording<Moment>::Entry& entry) {
    return entry.value.character.animator().current_state(layer);
  };
  for (auto first = entries.begin(); first != entries.end();) {
    const std::size_t state = state_of(*first);
    const auto next = std::find_if(first, entries.end(),
                                   [&](const auto& entry) { return state_of(entry) != state; });
    const double until = (next == entries.end() ? entries.back() : *next).seconds;
    const ImVec2 low = track.at(static_cast<float>(first->seconds - start), 0.08F);
    const ImVec2 high = track.at(static_cast<float>(until - start), kBandBottom);
    const float hue = std::fmod(0.6F + kGoldenTurn * static_cast<float>(state), 1.0F);
    Track::canvas().AddRectFilled(low, high, ImColor::HSV(hue, 0.5F, 0.45F));
    const char* name = first->value.character.animator().animator().state_name(layer, state).data();
    if (ImGui::CalcTextSize(name).x < high.x - low.x) draw_fitted_text(low, high, name);
    first = next;
  }
}

void show_recording(Session& session, std::size_t layer) {
  const double start = session.recording().entries().front().seconds;
  const double span = session.recording().entries().back().seconds - start;
  const Track track{"recording", ems(kHistoryTrackEms),
                    static_cast<float>(std::max(span, kShortestSpanSeconds))};
  if (ImGui::IsItemActive()) session.seek(start + track.seconds_under_mouse());
  draw_states(track, session.recording(), layer);
  for (const LogEntry& entry : session.log().entries()) {
    const auto seconds = static_cast<float>(std::max(entry.seconds - start, 0.0));
    Track::canvas().AddLine(track.at(seconds, kBandBottom + 0.06F), track.at(seconds, 0.95F),
                            color_of(entry.kind));
  }
  track.playhead(static_cast<float>(session.seconds() - start));
}

}  // namespace

float HistoryView::timeline_height() {
  return ImGui::GetFrameHeightWithSpacing() + ems(kHistoryTrackEms) +
         ImGui::GetStyle().ItemSpacing.y;
}

void HistoryView::show_buttons(Session& session) {
  if (ImGui::ArrowButton("back", ImGuiDir_Left)) session.step_back();
  ImGui::SameLine();
  if (ImGui::Button(session.is_paused ? "Play###pause" : "Pause###pause", {ems(4), 0}))
    toggle(session.is_paused);
  ImGui::SameLine();
  if (ImGui::ArrowButton("forward", ImGuiDir_Right)) session.step_forward();
  ImGui::SameLine();
  if (ImGui::Button("Restart")) session.restart();
  if (ImGui::IsItemHovered()) ImGui::SetTooltip("Back to the first states and values");
  ImGui::SameLine();
  ImGui::Checkbox("Clips' events", &shows_clip_events_);
  ImGui::SameLine();
  const double ago = session.recording().entries().back().seconds - session.seconds();
  ImGui::Text("  %.2f s", session.seconds());
  if (ago <= 0) return;
  ImGui::SameLine();
  ImGui::TextDisabled("(%.2f s back)", ago);
}

// What is later than the moment on show is dim. A click goes to an entry's moment.
void HistoryView::show_log(Session& session, float height) {
  ImGui::BeginChild("log", {0, height});
  std::optional<double> clicked;
  float present_y = 0;
  int row = 0;
  for (const LogEntry& entry : session.log().entries()) {
    if (entry.kind == LogKind::kClipEvent && !shows_clip_events_) continue;
    const bool is_past = entry.seconds <= session.seconds();
    ++row;
    ImGui::BeginGroup();
    ImGui::TextDisabled("%.2f", entry.seconds);
    ImGui::SameLine(ems(3.6F));
    wrapped(ImColor{is_past ? color_of(entry.kind) : ImGui::GetColorU32(ImGuiCol_TextDisabled)},
            entry.text);
    ImGui::EndGroup();
    if (ImGui::IsItemClicked()) clicked = entry.seconds;
    if (is_past) present_y = ImGui::GetCursorPosY();
  }
  if (row == 0) ImGui::TextDisabled("Transitions and events are logged here.");
  const std::pair now{session.seconds(), row};
  if (std::exchange(followed_, now) != now && !ImGui::IsWindowHovered())
    ImGui::SetScrollY(std::max(present_y - ImGui::GetWindowHeight(), 0.0F));
  if (clicked) session.seek(*clicked);
  ImGui::EndChild();
}

void HistoryView::show(Session& session, std::size_t layer, float log_height) {
  show_buttons(session);
  show_recording(session, layer);
  show_log(session, log_height);
}

}  // namespace demo
