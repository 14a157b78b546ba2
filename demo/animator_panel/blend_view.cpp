#include "animator_panel/blend_view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/common.hpp>

#include "animator/explain.hpp"
#include "animator_panel/colors.hpp"
#include "panels.hpp"

namespace demo {
namespace {

constexpr float kBlendSpaceShare = 0.55F;  // Of the width. The list of clips has the rest.
/// Around the outermost clips. The parameters' values stand in the upper left.
const glm::vec2 kUpperLeftMarginEms{1.5F, 1.6F};
const glm::vec2 kLowerRightMarginEms{1.5F, 0.7F};

std::vector<tendon::PlayingClip> clips_playing(const tendon::AnimatorState& state,
                                               std::size_t layer) {
  std::vector<tendon::PlayingClip> clips(tendon::playing_clips(state, layer, {}));
  tendon::playing_clips(state, layer, clips);
  return clips;
}

/// One place in a blend space. All the clips of a nested blend share one.
struct Spot {
  glm::vec2 position;
  std::string label;
  float weight = 0;
};

std::vector<Spot> spots_of(const tendon::AnimatorState& playing, std::size_t layer,
                           std::size_t state) {
  const tendon::Animator& animator = playing.animator();
  const std::vector<tendon::PlayingClip> clips = clips_playing(playing, layer);
  std::vector<Spot> spots;
  for (std::size_t i = 0; i < tendon::state_info(animator, layer, state).clip_count; ++i) {
    const tendon::BlendPoint point = tendon::blend_point(animator, layer, state, i);
    auto spot = std::ranges::find(spots, point.position, &Spot::position);
    if (spot == spots.end()) {
      spot = spots.insert(spot, {point.position, std::string{short_name(point.clip)}});
    } else if (!spot->label.ends_with("...")) {
      spot->label += "...";
    }
    for (const tendon::PlayingClip& clip : clips) {
      if (clip.state == state && clip.clip == point.clip) spot->weight += clip.weight;
    }
  }
  return spots;
}

/// Maps a blend space to the last item's rectangle, with its second axis upward.
class Plane {
 public:
  explicit Plane(const std::vector<Spot>& spots) : low_{spots.front().position}, high_{low_} {
    for (const Spot& spot : spots) {
      low_ = glm::min(low_, spot.position);
      high_ = glm::max(high_, spot.position);
    }
    const glm::vec2 is_flat{glm::equal(low_, high_)};
    low_ -= is_flat;
    high_ += is_flat;
    const glm::vec2 top_left = from_screen(ImGui::GetItemRectMin()) + ems(1) * kUpperLeftMarginEms;
    const glm::vec2 bottom_right = glm::max(
        from_screen(ImGui::GetItemRectMax()) - ems(1) * kLowerRightMarginEms, top_left + 1.0F);
    screen_low_ = {top_left.x, bottom_right.y};
    screen_high_ = {bottom_right.x, top_left.y};
  }

  /// A point beyond the clips is kept at the edge.
  [[nodiscard]] ImVec2 at(glm::vec2 point) const {
    return on_screen(
        glm::mix(screen_low_, screen_high_, glm::clamp((point - low_) / (high_ - low_), 0.F, 1.F)));
  }
  [[nodiscard]] glm::vec2 under_mouse() const {
    const glm::vec2 share =
        (from_screen(ImGui::GetMousePos()) - screen_low_) / (screen_high_ - screen_low_);
    return glm::mix(low_, high_, glm::clamp(share, 0.0F, 1.0F));
  }
  void draw_frame(bool has_two_axes) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImU32 color = ImGui::GetColorU32(ImGuiCol_FrameBgHovered);
    if (has_two_axes) return list.AddRect(at({low_.x, high_.y}), at({high_.x, low_.y}), color);
    list.AddLine(at({low_.x, 0}), at({high_.x, 0}), color, ems(0.12F));
  }

 private:
  glm::vec2 low_, high_, screen_low_{0}, screen_high_{0};
};

// Along one axis, names take turns above and below, so that close ones stay apart. Over two, where
// height is scarce, each stands beside its clip.
void draw_spots(const Plane& plane, std::vector<Spot> spots, bool has_two_axes) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  std::ranges::stable_sort(spots, {}, [](const Spot& spot) { return spot.position.x; });
  const float gap = ems(0.6F);
  const float left_edge = ImGui::GetItemRectMin().x + gap / 2;
  const float right_edge = ImGui::GetItemRectMax().x - gap / 2;
  bool is_below = true;
  for (const Spot& spot : spots) {
    const ImVec2 centre = plane.at(spot.position);
    list.AddCircleFilled(centre, ems(0.2F + 0.3F * std::min(spot.weight, 1.0F)), kClipColor);
    const std::string label =
        has_two_axes ? spot.label : fmt::format("{} {:.3g}", spot.label, spot.position.x);
    const ImVec2 size = ImGui::CalcTextSize(label.c_str());
    ImVec2 corner{centre.x + gap, centre.y - size.y / 2};
    if (!has_two_axes) {
      corner = {std::max(std::min(centre.x - size.x / 2, right_edge - size.x), left_edge),
                is_below ? centre.y + gap : centre.y - gap - size.y};
    } else if (corner.x + size.x > right_edge) {
      corner.x = centre.x - gap - size.x;
    }
    list.AddText(corner, kClipColor, label.c_str());
    toggle(is_below);
  }
}

void show_space(Session& session, std::size_t layer, std::size_t state, tendon::ParameterId x,
                std::optional<tendon::ParameterId> y, ImVec2 size) {
  const tendon::AnimatorState& playing = session.state();
  invisible_button("blend space", size);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), kCanvasColor);
  const std::vector<Spot> spots = spots_of(playing, layer, state);
  const Plane plane{spots};
  if (ImGui::IsItemActive()) {
    session.choose(x, plane.under_mouse().x);
    if (y) session.choose(*y, plane.under_mouse().y);
  }
  plane.draw_frame(y.has_value());
  draw_spots(plane, spots, y.has_value());

  const glm::vec2 point{playing.get(x), y ? playing.get(*y) : 0};
  list.AddNgonFilled(plane.at(point), ems(0.42F), kLiveColor, 4);
  std::string values = fmt::format("{} {:.2f}", playing.animator().parameter_name(x), point.x);
  if (y) values += fmt::format(", {} {:.2f}", playing.animator().parameter_name(*y), point.y);
  list.AddText(on_screen(from_screen(ImGui::GetItemRectMin()) + ems(1) * glm::vec2{0.3F, 0.1F}),
               kLiveColor, values.c_str());
}

void show_weights(const tendon::AnimatorState& state, std::size_t layer) {
  const std::vector<tendon::PlayingClip> clips = clips_playing(state, layer);
  if (clips.empty()) ImGui::TextDisabled("This layer plays no clip now.");
  for (const tendon::PlayingClip& clip : clips) {
    labelled_bar(clip.weight,
                 fmt::format("{}{}", short_name(clip.clip), clip.state ? "" : " (slot)"),
                 fmt::format("{:.2f} s   {:.0f}%", clip.seconds, 100 * clip.weight));
  }
}

}  // namespace

void show_blend(Session& session, std::size_t layer, std::size_t state, float height) {
  const tendon::StateInfo info = tendon::state_info(session.state().animator(), layer, state);
  if (info.x && info.clip_count > 0) {
    const float width = std::max(kBlendSpaceShare * ImGui::GetContentRegionAvail().x, 1.0F);
    show_space(session, layer, state, *info.x, info.y, {width, height});
    ImGui::SameLine();
  }
  ImGui::BeginChild("weights", {0, height});
  show_weights(session.state(), layer);
  ImGui::EndChild();
}

}  // namespace demo
