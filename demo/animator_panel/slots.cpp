#include "animator_panel/slots.hpp"

#include <algorithm>
#include <set>

#include "animator/explain.hpp"
#include "panels.hpp"

namespace demo {
namespace {

constexpr float kFastestSlot = 3;
/// With more clips than this, their buttons scroll in a box of that height.
constexpr std::size_t kMostUnboxedClips = 30;
constexpr float kClipBoxEms = 14;

}  // namespace

void SlotControls::play(tendon::AnimatorState& state, std::size_t layer, const tendon::Clip& clip) {
  state.play_slot(layer, {.clip = clip, .speed = speed_, .holds = holds_});
  last_clip_ = clip.name();
}

void SlotControls::show_clips(Session& session, std::size_t layer) {
  const std::vector<tendon::Clip>& clips = session.model().clips();
  const bool is_boxed = clips.size() > kMostUnboxedClips;
  if (is_boxed) ImGui::BeginChild("clips", {0, ems(kClipBoxEms)});
  Flow flow;
  for (const tendon::Clip& clip : clips) {
    ImGui::PushID(clip.name().data());
    if (flow.button(short_name(clip).data(), clip == session.state().slot(layer).clip))
      play(session.state(), layer, clip);
    ImGui::PopID();
  }
  if (is_boxed) ImGui::EndChild();
}

void SlotControls::show_sections(tendon::AnimatorState& state, std::size_t layer,
                                 const tendon::Clip& clip) {
  const auto start = [&] {
    if (state.slot(layer).clip != clip) play(state, layer, clip);
  };
  std::set<std::string_view> seen;
  bool can_loop = false;
  for (std::size_t i = 0; i < clip.event_count(); ++i) {
    const tendon::Event section = clip.event(i);
    if (!seen.insert(section.name).second) continue;
    ImGui::PushID(section.name.data());
    if (ImGui::Button("Go to")) {
      start();
      state.jump_slot(layer, section.name);
    }
    ImGui::SameLine();
    ImGui::BeginDisabled(section.duration == 0);
    if (ImGui::Button("Loop")) {
      start();
      if (!state.loop_slot(layer, section.name)) {  // The clip is past it.
        state.jump_slot(layer, section.name);
        state.loop_slot(layer, section.name);
      }
    }
    ImGui::EndDisabled();
    ImGui::SameLine();
    ImGui::TextUnformatted(section.name.data());
    ImGui::PopID();
    can_loop |= section.duration > 0;
  }
  if (can_loop && ImGui::Button("End the loop")) state.loop_slot(layer, {});
}

void SlotControls::show(Session& session, std::size_t layer) {
  tendon::AnimatorState& state = session.state();
  show_clips(session, layer);
  ImGui::PushID("playback");
  if (ImGui::Button("Stop")) state.stop_slot(layer);
  ImGui::SameLine();
  ImGui::Checkbox("Hold", &holds_);
  if (ImGui::IsItemHovered()) ImGui::SetTooltip("The next clip keeps its last frame until Stop");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-1);
  if (ImGui::SliderFloat("##speed", &speed_, -kFastestSlot, kFastestSlot, "speed %.2f"))
    state.set_slot_speed(layer, speed_);

  const std::vector<tendon::Clip>& clips = session.model().clips();
  if (const tendon::Clip playing = state.slot(layer).clip) last_clip_ = playing.name();
  const auto last = std::ranges::find(clips, last_clip_, &tendon::Clip::name);
  if (last != clips.end()) show_sections(state, layer, *last);
  ImGui::PopID();
}

}  // namespace demo
