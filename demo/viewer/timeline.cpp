#include "viewer/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "track.hpp"

namespace demo {
namespace {

constexpr ImU32 kMarkerColor = IM_COL32(95, 215, 255, 255);
constexpr std::array<ImU32, 3> kAxisColors{
    IM_COL32(255, 105, 105, 255), IM_COL32(120, 225, 120, 255), IM_COL32(110, 165, 255, 255)};

void draw_ruler(const Track& track, const tendon::Clip& clip) {
  const float interval = clip.frame_interval();
  if (interval == 0) return;
  const float frame_width =
      (track.at(clip.duration(), 0).x - track.at(0, 0).x) * interval / clip.duration();
  const auto last = static_cast<int>(std::lround(clip.duration() / interval));
  int step = 1;
  for (int i = 0; step < last && frame_width * static_cast<float>(step) < ems(0.7F); ++i) {
    step = i % 3 == 1 ? step * 5 / 2 : step * 2;  // 1, 2, 5, 10, 20...
  }
  const ImU32 color = ImGui::GetColorU32(ImGuiCol_TextDisabled);
  for (int frame = 0; frame <= last; frame += step) {
    const float seconds = static_cast<float>(frame) * interval;
    const bool major = frame % (5 * step) == 0;
    Track::canvas().AddLine(track.at(seconds, 0), track.at(seconds, major ? 0.3F : 0.12F), color);
    const ImVec2 corner = track.at(seconds, 0.12F);
    if (major) track.label({corner.x + 3, corner.y}, color, std::to_string(frame).c_str());
  }
}

/// `free_from` is where the previous name ended. A name with no room shows under the mouse.
void draw_event(const Track& track, const tendon::Event& event, ImU32 color, float& free_from) {
  const ImVec2 centre = track.at(event.seconds, 0.76F);
  const float radius = ems(0.33F);
  Track::canvas().AddNgonFilled(centre, radius, color, 4);
  if (centre.x >= free_from) {
    track.label({centre.x + 1.5F * radius, centre.y - ems(0.55F)}, color, event.name.data());
    free_from = centre.x + 3 * radius + ImGui::CalcTextSize(event.name.data()).x;
  }
  if (ImGui::IsItemHovered() && std::abs(ImGui::GetMousePos().x - centre.x) < radius) {
    ImGui::SetTooltip("%s at %.3f s", event.name.data(), event.seconds);
  }
}

void draw_events(const Track& track, const tendon::Clip& clip) {
  std::vector<std::pair<tendon::Event, ImU32>> marks;
  for (std::size_t i = 0; i < clip.event_count(); ++i)
    marks.emplace_back(clip.event(i), kEventColor);
  for (std::size_t i = 0; i < clip.marker_count(); ++i)
    marks.emplace_back(clip.marker(i), kMarkerColor);
  std::ranges::stable_sort(marks, {}, [](const auto& mark) { return mark.first.seconds; });
  float free_from = 0;
  for (const auto& [event, color] : marks) draw_event(track, event, color, free_from);
}

void show_buttons(Transport& transport) {
  if (ImGui::ArrowButton("back", ImGuiDir_Left)) transport.step(-1);
  ImGui::SameLine();
  if (ImGui::Button(transport.playing ? "Pause###play" : "Play###play", {ems(4), 0})) {
    toggle(transport.playing);
  }
  ImGui::SameLine();
  if (ImGui::ArrowButton("forward", ImGuiDir_Right)) transport.step(1);
  ImGui::SameLine();
  ImGui::Checkbox("Loop", &transport.looping);
  ImGui::SameLine();
  ImGui::Text("%.3f / %.3f s, frame %d", transport.seconds(), transport.clip().duration(),
              transport.frame());

  const float slider = ems(8);
  const float start = ImGui::GetContentRegionMax().x - 2 * slider - ImGui::GetStyle().ItemSpacing.x;
  if (start > ems(29)) ImGui::SameLine(start);
  ImGui::PushItemWidth(slider);
  ImGui::SliderFloat("##speed", &transport.speed, -2, 2, "speed %.2f",
                     ImGuiSliderFlags_AlwaysClamp);
  ImGui::SameLine();
  ImGui::SliderFloat("##fade", &transport.fade_seconds, 0, 1, "fade %.2f s",
                     ImGuiSliderFlags_AlwaysClamp);
  ImGui::PopItemWidth();
}

/// Up to three values that change over a clip.
class Signal {
 public:
  Signal(const tendon::Clip& clip, const tendon::Skeleton& skeleton, tendon::JointId joint,
         const PlotChoice& choice)
      : clip_{clip},
        skeleton_{skeleton},
        joint_{joint},
        choice_{choice},
        channels_(choice.channel ? skeleton.channel_count() : 0) {}

  [[nodiscard]] int width() const { return choice_.channel ? 1 : 3; }

  /// A rotation has many sets of angles; this gives the one closest to `near`.
  glm::vec3 at(float seconds, glm::vec3 near) {
    if (choice_.channel) {
      channels_[*choice_.channel] = skeleton_.channel_rest(*choice_.channel);
      tendon::sample_channels(clip_, seconds, channels_);
      return glm::vec3{channels_[*choice_.channel]};
    }
    const tendon::Transform local = tendon::sample_joint(clip_, seconds, skeleton_, joint_);
    if (choice_.transform_part != 1)
      return choice_.transform_part == 0 ? local.translation : local.scale;
    const auto unwind = [&](glm::vec3 degrees) {
      return degrees + 360.0F * glm::round((near - degrees) / 360.0F);
    };
    const glm::vec3 plain = unwind(glm::degrees(glm::eulerAngles(local.rotation)));
    const glm::vec3 flipped = unwind({plain.x + 180, 180 - plain.y, plain.z + 180});
    return glm::distance(plain, near) <= glm::distance(flipped, near) ? plain : flipped;
  }

 private:
  tendon::Clip clip_;
  tendon::Skeleton skeleton_;
  tendon::JointId joint_;
  PlotChoice choice_;
  std::vector<float> channels_;
};

void draw_signal(Signal& signal, const Transport& transport) {
  constexpr int kPoints = 400;
  const float duration = transport.clip().duration();
  const float interval = duration / (kPoints - 1);
  std::array<glm::vec3, kPoints> values{};
  glm::vec3 now = signal.at(0, {0, 0, 0});
  float low = now.x;
  float high = now.x;
  for (int i = 0; i < kPoints; ++i) {
    const float seconds = interval * static_cast<float>(i);
    values[i] = signal.at(seconds, i == 0 ? now : values[i - 1]);
    if (seconds <= transport.seconds()) now = values[i];
    for (int axis = 0; axis < signal.width(); ++axis) {
      low = std::min(low, values[i][axis]);
      high = std::max(high, values[i][axis]);
    }
  }
  now = signal.at(transport.seconds(), now);
  for (int axis = 0; axis < signal.width(); ++axis) {
    ImGui::SameLine();
    ImGui::TextColored(ImColor{kAxisColors[axis]}, "%c %.4g",
                       signal.width() > 1 ? "xyz"[axis] : '=', now[axis]);
  }

  const Track track{"plot", ems(7), duration};
  for (int axis = 0; axis < signal.width(); ++axis) {
    for (int i = 0; i < kPoints; ++i) {
      const float down = high > low ? (high - values[i][axis]) / (high - low) : 0.5F;
      Track::canvas().PathLineTo(track.at(interval * static_cast<float>(i), 0.06F + 0.88F * down));
    }
    Track::canvas().PathStroke(kAxisColors[axis], 0, 1.5F);
  }
  const ImU32 dim = ImGui::GetColorU32(ImGuiCol_TextDisabled);
  track.label(track.at(0, 0.06F), dim, fmt::format(" {:.4g}", high).c_str());
  track.label(track.at(0, 0.78F), dim, fmt::format(" {:.4g}", low).c_str());
  track.playhead(transport.seconds());
}

void choose_signal(const tendon::Skeleton& skeleton, PlotChoice& choice) {
  constexpr std::array kParts{"Translation", "Rotation, XYZ degrees", "Scale"};
  ImGui::SetNextItemWidth(ems(14));
  if (!ImGui::BeginCombo("##signal", choice.channel ? skeleton.channel_name(*choice.channel).data()
                                                    : kParts[choice.transform_part])) {
    return;
  }
  for (int part = 0; part < std::ssize(kParts); ++part) {
    if (ImGui::Selectable(kParts[part])) choice = {.transform_part = part};
  }
  for (tendon::ChannelId channel = 0; channel < skeleton.channel_count(); ++channel) {
    ImGui::PushID(static_cast<int>(channel));
    if (ImGui::Selectable(skeleton.channel_name(channel).data())) choice.channel = channel;
    ImGui::PopID();
  }
  ImGui::EndCombo();
}

}  // namespace

void show_timeline(Transport& transport) {
  const tendon::Clip clip = transport.clip();
  const Track track{"timeline", ems(2.8F), clip.duration()};
  if (ImGui::IsItemActive()) {
    transport.playing = false;
    transport.cut(clip, track.seconds_under_mouse());
  }
  draw_ruler(track, clip);
  draw_events(track, clip);
  track.playhead(transport.seconds());
  show_buttons(transport);
}

void show_plot(const Transport& transport, const tendon::Skeleton& skeleton, tendon::JointId joint,
               PlotChoice& choice) {
  choose_signal(skeleton, choice);
  if (!choice.channel) {
    if (skeleton.joint_count() == 0) return;
    ImGui::SameLine();
    ImGui::TextDisabled("%s", skeleton.joint_name(joint).data());
  }
  Signal signal{transport.clip(), skeleton, joint, choice};
  draw_signal(signal, transport);
}

}  // namespace demo
