#include "animator_panel/parameters.hpp"

#include <fmt/format.h>

#include <cmath>

#include "panels.hpp"

namespace demo {
namespace {

constexpr float kSliderShare = 0.58F;  // Of the panel's width. The name has the rest.
constexpr float kUnseenLag = 0.005F;   // Values are shown to two places.

void show_number(Session& session, tendon::ParameterId id, const char* name,
                 const tendon::ParameterInfo& info) {
  const float now = session.state().get(id);
  float wanted = session.chosen(id).value_or(now);
  // A damped one shows how far it has got, and then where it is going.
  const bool lags = info.seconds > 0 && std::abs(wanted - now) > kUnseenLag;
  const std::string shown = lags ? fmt::format("{:.2f} -> %.2f", now) : "%.2f";
  ImGui::SetNextItemWidth(kSliderShare * ImGui::GetContentRegionAvail().x);
  if (ImGui::SliderFloat(name, &wanted, info.low, info.high, shown.c_str(),
                         ImGuiSliderFlags_NoRoundToFormat)) {
    session.choose(id, wanted);
  }
  if (ImGui::IsItemHovered() && !ImGui::IsItemActive())
    ImGui::SetTooltip("Ctrl+click to type any value");
}

}  // namespace

void show_parameters(Session& session) {
  const tendon::Animator& animator = session.state().animator();
  if (animator.parameter_count() == 0) ImGui::TextDisabled("The animator has none.");
  Flow switches;
  std::vector<tendon::ParameterId> others;
  for (tendon::ParameterId id = 0; id < animator.parameter_count(); ++id) {
    const tendon::ParameterInfo info = tendon::parameter_info(animator, id);
    if (info.kind == tendon::ParameterKind::kNumber) {
      show_number(session, id, animator.parameter_name(id).data(), info);
    } else {
      others.push_back(id);
    }
  }
  for (const tendon::ParameterId id : others) {
    const char* name = animator.parameter_name(id).data();
    bool is_set = session.state().get(id) != 0;
    if (tendon::parameter_info(animator, id).kind == tendon::ParameterKind::kTrigger) {
      if (switches.button(name, is_set)) session.choose(id, 1);
    } else if (switches.checkbox(name, is_set)) {
      session.choose(id, is_set ? 1 : 0);
    }
  }
}

}  // namespace demo
