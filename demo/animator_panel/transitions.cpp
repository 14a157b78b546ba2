#include "animator_panel/transitions.hpp"

#include <fmt/format.h>

#include "animator/explain.hpp"
#include "animator_panel/colors.hpp"
#include "panels.hpp"

namespace demo {

void show_layer_progress(const tendon::AnimatorState& state, std::size_t layer) {
  const tendon::Animator& animator = state.animator();
  const tendon::LayerStatus status = tendon::layer_status(state, layer);
  const std::string_view current = animator.state_name(layer, state.current_state(layer));
  const float progress = state.transition_progress(layer);
  const std::string doing =
      progress >= 1 ? fmt::format("In {} for {:.1f} cycles", current, status.cycles_played)
      : status.transition
          ? fmt::format("{}, {:.0f}%", transition_name(animator, layer, *status.transition),
                        100 * progress)
          : fmt::format("Fading to {}, {:.0f}%", current, 100 * progress);
  std::string about = fmt::format("weight {:.2f}", status.weight);
  if (status.shown < 1) about += fmt::format(", {:.0f}% covered", 100 * (1 - status.shown));
  if (const auto mask = tendon::layer_info(animator, layer).mask)
    about += fmt::format(", mask {}", animator.asset().mask(*mask).name);
  labelled_bar(progress < 1 ? progress : 0, doing, about);
}

void show_transitions(const tendon::AnimatorState& state, std::size_t layer, std::size_t from,
                      float height) {
  const tendon::Animator& animator = state.animator();
  if (!ImGui::BeginTable(
          "transitions", 3,
          ImGuiTableFlags_RowBg | ImGuiTableFlags_ScrollY | ImGuiTableFlags_PadOuterX,
          {0, height})) {
    return;
  }
  const std::string title = fmt::format("From {}", animator.state_name(layer, from));
  ImGui::TableSetupScrollFreeze(0, 1);
  ImGui::TableSetupColumn(title.c_str(), ImGuiTableColumnFlags_WidthStretch, 0.28F);
  ImGui::TableSetupColumn("When", ImGuiTableColumnFlags_WidthStretch, 0.3F);
  ImGui::TableSetupColumn("Why not", ImGuiTableColumnFlags_WidthStretch, 0.42F);
  ImGui::TableHeadersRow();

  const std::vector<std::size_t> leaving = transitions_from(animator, layer, from);
  for (const std::size_t transition : leaving) {
    ImGui::TableNextColumn();
    ImGui::TextWrapped("%s", transition_name(animator, layer, transition).c_str());
    ImGui::TableNextColumn();
    ImGui::TextWrapped("%s", transition_rule(animator, layer, transition).c_str());
    ImGui::TableNextColumn();
    const std::vector<std::string> found = obstacles(state, layer, transition);
    for (const std::string& line : found) wrapped(ImColor{kFailColor}, line);
    if (found.empty()) wrapped(ImColor{kPassColor}, "the next frame takes it");
  }
  if (leaving.empty()) {
    ImGui::TableNextColumn();
    ImGui::TextDisabled("No transition");
  }
  ImGui::EndTable();
}

}  // namespace demo
