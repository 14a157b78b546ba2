// The viewer's panels.

#include <fmt/format.h>

#include <algorithm>

#include "panels.hpp"
#include "viewer/viewer.hpp"

namespace demo {
namespace {

std::string byte_size(std::size_t bytes) {
  const double kilobytes = static_cast<double>(bytes) / 1000;
  return kilobytes < 1000 ? fmt::format("{:.1f} kB", kilobytes)
                          : fmt::format("{:.1f} MB", kilobytes / 1000);
}

/// In millimetres if the source names its unit, and otherwise in that unit.
std::string error_size(float error, float metres_per_unit) {
  if (metres_per_unit == 0) return fmt::format("{:.1e}", error);
  return fmt::format("{:.2f} mm", 1000 * error * metres_per_unit);
}

void show_summary(const Model& model) {
  const tendon::Asset& asset = model.asset();
  std::size_t vertices = 0;
  for (std::size_t i = 0; i < asset.mesh_count(); ++i) vertices += asset.mesh(i).vertex_count();
  heading(model.name().c_str());
  ImGui::TextDisabled("%zu joints, %zu vertices", asset.skeleton().joint_count(), vertices);
}

void choice_of_two(const char* off, const char* on, bool& value) {
  if (ImGui::RadioButton(off, !value)) value = false;
  ImGui::SameLine(ems(8));
  if (ImGui::RadioButton(on, value)) value = true;
}

void two_switches(const char* left, bool& left_value, const char* right, bool& right_value) {
  ImGui::Checkbox(left, &left_value);
  ImGui::SameLine(ems(8));
  ImGui::Checkbox(right, &right_value);
}

}  // namespace

void Viewer::show_clips() {
  const std::vector<tendon::Clip>& clips = model_->clips();
  const float row = ImGui::GetTextLineHeight() + 2 * ImGui::GetStyle().CellPadding.y;
  const auto rows = static_cast<float>(std::min<std::size_t>(clips.size() + 2, 12));
  if (!ImGui::BeginTable("clips", 3, ImGuiTableFlags_ScrollY, {0, rows * row + 1})) return;
  ImGui::TableSetupScrollFreeze(0, 1);
  ImGui::TableSetupColumn("Clip", ImGuiTableColumnFlags_WidthStretch);
  ImGui::TableSetupColumn("Size", ImGuiTableColumnFlags_WidthFixed, ems(4));
  ImGui::TableSetupColumn("Error", ImGuiTableColumnFlags_WidthFixed, ems(4.3F));
  ImGui::TableHeadersRow();
  const auto name_cell = [&](const char* name, const tendon::Clip& clip) {
    ImGui::TableNextColumn();
    if (ImGui::Selectable(name, clip == transport.clip(), ImGuiSelectableFlags_SpanAllColumns)) {
      transport.play(clip);
    }
  };
  for (const tendon::Clip& clip : clips) {
    ImGui::PushID(&clip);
    name_cell(clip.name().data(), clip);
    ImGui::TableNextColumn();
    ImGui::TextUnformatted(byte_size(clip.size_in_bytes()).c_str());
    ImGui::TableNextColumn();
    ImGui::TextUnformatted(error_size(clip.max_error(), model_->asset().metres_per_unit()).c_str());
    ImGui::PopID();
  }
  name_cell("(rest pose)", {});
  ImGui::EndTable();
}

void Viewer::show_joints() {
  ImGui::SetNextItemWidth(-1);
  if (!ImGui::BeginCombo("##joint", joint_ ? skeleton_.joint_name(*joint_).data() : "All joints",
                         ImGuiComboFlags_HeightLarge)) {
    return;
  }
  // An animator knows the joints in the order of the source file.
  std::vector<tendon::JointId> order(skeleton_.joint_count());
  for (tendon::JointId joint = 0; joint < order.size(); ++joint) order[joint] = joint;
  std::ranges::sort(order, {},
                    [&](tendon::JointId joint) { return skeleton_.source_index(joint); });
  if (ImGui::Selectable("All joints", !joint_)) joint_.reset();
  for (const tendon::JointId joint : order) {
    ImGui::PushID(static_cast<int>(joint));
    if (ImGui::Selectable(skeleton_.joint_name(joint).data(), joint == joint_)) {
      joint_ = joint;
      plot_.channel.reset();
    }
    ImGui::PopID();
  }
  ImGui::EndCombo();
}

void Viewer::show_controls() {
  show_summary(*model_);
  if (!placement_.stand_in_bones.empty()) ImGui::TextDisabled("Bone lengths are made up.");
  show_clips();

  heading("Show");
  two_switches("Skeleton", overlays.skeleton, "Bounds", overlays.bounds);
  two_switches("Weights", overlays.weights, "Curves", overlays.curves);
  ImGui::Checkbox("Figure", &overlays.figure);
  if (overlays.figure) {
    const std::string& summary = model_->anatomy().summary;
    ImGui::TextDisabled("%s", summary.empty() ? "Neither two legs nor four" : summary.c_str());
  }
  show_joints();

  heading("Skinning");
  choice_of_two("GPU", "CPU", skinning.on_cpu);
  choice_of_two("Linear", "Dual quaternion", skinning.dual_quaternion);
  if (gl::has_compute() && !skinning.on_cpu)
    ImGui::Checkbox("Compute shader", &skinning.compute_shader);

  heading("Placement");
  bool z_up = up_ == tendon::UpAxis::kZ;
  two_switches("Follow", following_, "Z is up", z_up);
  if (z_up != (up_ == tendon::UpAxis::kZ)) turn_up_axis();
  ImGui::Checkbox("Root motion", &travelling_);
}

void Viewer::show_panels() {
  if (!transport.clip()) return;
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  begin_panel("Timeline", {window.x - ems(kMarginEms), window.y - ems(kMarginEms)}, {1, 1},
              free_width(), window.y);
  if (overlays.curves) show_plot(transport, skeleton_, joint_.value_or(0), plot_);
  show_timeline(transport);
  camera.covered = std::min(ImGui::GetWindowHeight() / window.y, 0.5F);
  ImGui::End();
}

}  // namespace demo
