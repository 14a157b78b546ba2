#include "animator_panel/panel.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "animator/starter.hpp"
#include "animator_panel/blend_view.hpp"
#include "animator_panel/parameters.hpp"
#include "animator_panel/transitions.hpp"
#include "panels.hpp"

namespace demo {
namespace {

constexpr float kAnimatorPanelEms = 40;
/// In a narrow window, the most that the panel takes of the width beside the side panel.
constexpr float kMostAnimatorShare = 0.66F;
constexpr std::size_t kLayersInRow = 4;
// Of the height that the graph and the timeline leave, the table of transitions has the rest.
constexpr float kLogShare = 0.29F;
constexpr float kBlendShare = 0.33F;
/// In a window that is too low for this, the panel scrolls.
constexpr float kLeastSharedEms = 15;

void show_how_to_add_animator(const Model& model) {
  ImGui::TextColored(ImGui::GetStyleColorVec4(ImGuiCol_CheckMark), "%s has no animator",
                     model.name().c_str());
  ImGui::TextWrapped(
      "An animator is a state machine, written in a description file. Save this as a .json file, "
      "and drop that on the window or name it after the model on the command line. "
      "docs/animator.md says what else it can hold.");
  ImGui::Separator();
  const std::string starter = starter_description(model.asset());
  wrapped(ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled), starter);
  if (ImGui::Button("Copy")) ImGui::SetClipboardText(starter.c_str());
}

}  // namespace

void AnimatorPanel::carry_on_from(const AnimatorPanel& earlier) {
  *this = earlier;
  graphs_.clear();
}

std::size_t AnimatorPanel::chosen_layer(const tendon::Animator& animator) const {
  for (std::size_t layer = 0; layer < animator.layer_count(); ++layer) {
    if (animator.layer_name(layer) == layer_name_) return layer;
  }
  return 0;
}

// Each part has an ID of its own, since a parameter and a clip often share a name.
void AnimatorPanel::show_controls(Session& session) {
  const auto part = [](const char* id, const std::string& title, const auto& show) {
    ImGui::PushID(id);
    if (section(title + "###title")) show();
    ImGui::PopID();
  };
  if (session.character().has_animator()) {
    const tendon::Animator& animator = session.state().animator();
    const std::size_t layer = chosen_layer(animator);
    part("parameters", "Parameters", [&] { show_parameters(session); });
    part("slot", fmt::format("Slot of {}", animator.layer_name(layer)),
         [&] { slots_.show(session, layer); });
  }
  part("draw", "Draw", [&] { overlays.show_controls(session.model()); });
}

void AnimatorPanel::show_layers(const tendon::AnimatorState& state) {
  const tendon::Animator& animator = state.animator();
  const std::size_t chosen = chosen_layer(animator);
  const std::size_t columns = std::min(animator.layer_count(), kLayersInRow);
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  const float width = (ImGui::GetContentRegionAvail().x + gap) / static_cast<float>(columns) - gap;
  for (std::size_t layer = 0; layer < animator.layer_count(); ++layer) {
    if (layer % columns != 0) ImGui::SameLine();
    const std::string label = fmt::format("{0}: {1}###layer {0}", animator.layer_name(layer),
                                          animator.state_name(layer, state.current_state(layer)));
    if (lit_button(label.c_str(), layer == chosen, {width, 0}))
      layer_name_ = animator.layer_name(layer);
  }
}

void AnimatorPanel::show_animator(Session& session) {
  const tendon::AnimatorState& state = session.state();
  show_layers(state);
  const std::size_t layer = chosen_layer(state.animator());
  GraphView& graph = graphs_.try_emplace(layer, state.animator(), layer).first->second;
  graph.show(state);
  show_layer_progress(state, layer);

  const std::size_t focus = graph.state_in_focus(state);
  const float room = std::max(ImGui::GetContentRegionAvail().y - HistoryView::timeline_height() -
                                  2 * ImGui::GetStyle().ItemSpacing.y,
                              ems(kLeastSharedEms));
  const float log = std::floor(kLogShare * room);
  const float blend = std::floor(kBlendShare * room);
  show_transitions(state, layer, focus, std::floor(room - log - blend));
  show_blend(session, layer, focus, blend);
  history_.show(session, layer, log);
}

float AnimatorPanel::show(Session& session) {
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  const float width = std::min(ems(kAnimatorPanelEms), kMostAnimatorShare * free_width());
  const float height = window.y - ems(2 * kMarginEms);
  const bool has_animator = session.character().has_animator();
  begin_panel("Animator", {window.x - ems(kMarginEms), ems(kMarginEms)}, {1, 0}, width, height,
              has_animator ? height : 0);
  has_animator ? show_animator(session) : show_how_to_add_animator(session.model());
  ImGui::End();
  return width + ems(kMarginEms);
}

}  // namespace demo
