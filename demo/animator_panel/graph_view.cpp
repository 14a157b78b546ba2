#include "animator_panel/graph_view.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "animator_panel/colors.hpp"
#include "panels.hpp"

namespace demo {
namespace {

// Rows close up as a graph grows, until it has to scroll.
constexpr float kLowestGraphEms = 7;
constexpr float kTallestGraphEms = 18;
constexpr float kClosestRowEms = 2.2F;
constexpr float kWidestRowEms = 3.6F;
constexpr float kWidestColumnEms = 12;
/// Nodes are wider if a name needs it, and smaller if their cells are.
const glm::vec2 kNodeEms{5.5F, 1.8F};
/// Of its cell, the most that a node takes. Arrows need the rest.
const glm::vec2 kNodeShare{0.78F, 0.6F};
/// Each arrow keeps this far to its right, so that two opposite ones are both seen.
constexpr float kLaneEms = 0.22F;
/// How far aside a blocked arrow is pulled. It then runs through the gap beside the node in its
/// way.
constexpr float kBendCells = 0.72F;

constexpr ImU32 kNodeColor = IM_COL32(52, 60, 78, 255);
constexpr ImU32 kAnyStateColor = IM_COL32(30, 92, 96, 255);
constexpr ImU32 kArrowColor = IM_COL32(112, 122, 142, 230);
constexpr ImU32 kAnyStateArrowColor = IM_COL32(60, 150, 155, 130);
constexpr ImU32 kLeavingColor = IM_COL32(225, 230, 240, 255);

/// A quadratic Bezier curve.
struct ArrowPath {
  glm::vec2 from, control, to;

  [[nodiscard]] glm::vec2 at(float share) const {
    return glm::mix(glm::mix(from, control, share), glm::mix(control, to, share), share);
  }
};

void draw_arrow(const ArrowPath& path, ImU32 color, float thickness) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const glm::vec2 ahead = glm::normalize(path.to - path.control) * ems(0.5F);
  const glm::vec2 side = 0.45F * glm::vec2{-ahead.y, ahead.x};
  const glm::vec2 neck = path.to - ahead;
  list.AddBezierQuadratic(on_screen(path.from), on_screen(path.control), on_screen(neck), color,
                          thickness);
  list.AddTriangleFilled(on_screen(path.to), on_screen(neck + side), on_screen(neck - side), color);
}

}  // namespace

/// Where the layout's cells are in the current window.
class GraphView::Canvas {
 public:
  Canvas(const Layout& layout, float row_height, float name_width) : layout_{layout} {
    const glm::vec2 room = from_screen(ImGui::GetContentRegionAvail());
    pitch_ = {std::clamp(room.x / layout.size.x, ems(1), ems(kWidestColumnEms)), row_height};
    corner_ = from_screen(ImGui::GetCursorScreenPos()) +
              glm::max(room - pitch_ * glm::vec2{layout.size}, 0.0F) / 2.0F;
    const glm::vec2 wanted = glm::max(ems(1) * kNodeEms, {name_width + ems(1), 0});
    reach_ = glm::min(pitch_ * kNodeShare, wanted) / 2.0F;
  }

  [[nodiscard]] glm::vec2 centre(std::size_t node) const {
    return corner_ + pitch_ * (glm::vec2{layout_.cells[node]} + 0.5F);
  }
  /// From a node's centre to its lower right corner.
  [[nodiscard]] glm::vec2 reach() const { return reach_; }

  /// From the side of one node to that of the other. One from a node to itself is a short arrow
  /// into its upper right corner.
  [[nodiscard]] ArrowPath path(const Arrow& arrow, bool is_bent) const {
    const glm::vec2 from = centre(arrow.from);
    const glm::vec2 to = centre(arrow.to);
    if (arrow.from == arrow.to) {
      const glm::vec2 corner = to + reach_ * glm::vec2{1, -1};
      const glm::vec2 out = ems(0.35F) * glm::vec2{1, -1};
      return {corner + 2.0F * out, corner + out, corner};
    }
    if (is_bent) {
      const glm::vec2 bend =
          (from + to) / 2.0F + kBendCells * pitch_ * right_of((to - from) / pitch_);
      return {way_out(from, bend, {0, 0}), bend, way_out(to, bend, {0, 0})};
    }
    const glm::vec2 lane = ems(kLaneEms) * right_of(to - from);
    const glm::vec2 start = way_out(from, to, lane);
    const glm::vec2 end = way_out(to, from, lane);
    return {start, (start + end) / 2.0F, end};
  }

 private:
  static glm::vec2 right_of(glm::vec2 way) { return glm::normalize(glm::vec2{-way.y, way.x}); }

  /// Where a line from a node's centre towards a point, moved aside by `lane`, leaves the node.
  [[nodiscard]] glm::vec2 way_out(glm::vec2 middle, glm::vec2 towards, glm::vec2 lane) const {
    const glm::vec2 way = glm::normalize(towards - middle);
    const glm::vec2 lengths = (reach_ - glm::sign(way) * lane) / glm::max(glm::abs(way), 1e-6F);
    return middle + lane + way * (std::min(lengths.x, lengths.y) + 1);
  }

  const Layout& layout_;
  glm::vec2 pitch_{0}, corner_{0}, reach_{0};
};

GraphView::GraphView(const tendon::Animator& animator, std::size_t layer)
    : layer_{layer}, graph_{graph_of(animator, layer)}, layout_{lay_out(graph_)} {
  for (const Arrow& arrow : graph_.arrows) is_bent_.push_back(layout_.is_blocked(arrow));
  for (std::size_t state = 0; state < animator.state_count(layer); ++state)
    name_width_ =
        std::max(name_width_, ImGui::CalcTextSize(animator.state_name(layer, state).data()).x);
}

// Those that leave the state in focus go over the rest, and the one under way over all.
void GraphView::draw_arrows(const Canvas& canvas, const tendon::AnimatorState& state) const {
  const std::size_t focus = state_in_focus(state);
  for (const bool leaves_focus : {false, true}) {
    for (std::size_t i = 0; i < graph_.arrows.size(); ++i) {
      const Arrow& arrow = graph_.arrows[i];
      if ((arrow.from == focus) != leaves_focus) continue;
      const ImU32 color = graph_.is_any_state(arrow.from) ? kAnyStateArrowColor : kArrowColor;
      draw_arrow(canvas.path(arrow, is_bent_[i]), leaves_focus ? kLeavingColor : color, ems(0.09F));
    }
  }
  const float progress = state.transition_progress(layer_);
  const std::optional<std::size_t> taken = tendon::layer_status(state, layer_).transition;
  if (progress >= 1 || !taken) return;
  for (std::size_t i = 0; i < graph_.arrows.size(); ++i) {
    if (std::ranges::count(graph_.arrows[i].transitions, *taken) == 0) continue;
    const ArrowPath path = canvas.path(graph_.arrows[i], is_bent_[i]);
    draw_arrow(path, kLiveColor, ems(0.2F));
    ImGui::GetWindowDrawList()->AddCircleFilled(on_screen(path.at(progress)), ems(0.3F),
                                                kLeavingColor);
  }
}

// A state is filled from the left by its weight. A line under the current one is its phase.
void GraphView::show_node(const Canvas& canvas, const tendon::AnimatorState& state,
                          std::size_t node) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 low = on_screen(canvas.centre(node) - canvas.reach());
  const ImVec2 high = on_screen(canvas.centre(node) + canvas.reach());
  const float rounding = ems(0.3F);
  if (graph_.is_any_state(node)) {
    list.AddRectFilled(low, high, kAnyStateColor, canvas.reach().y);
    draw_fitted_text(low, high, "any state");
    return;
  }
  const char* name = state.animator().state_name(layer_, node).data();
  ImGui::SetCursorScreenPos(low);
  if (invisible_button(name, on_screen(glm::max(2.0F * canvas.reach(), 1.0F))))
    clicked_ = clicked_ == node ? std::nullopt : std::optional{node};
  if (ImGui::IsItemHovered()) ImGui::SetTooltip("%s\nClick to keep its transitions on show", name);

  list.AddRectFilled(low, high, kNodeColor, rounding);
  if (const float weight = state.state_weight(layer_, node); weight > 0) {
    list.AddRectFilled(low, {std::lerp(low.x, high.x, weight), high.y},
                       ImGui::GetColorU32(ImGuiCol_ButtonActive), rounding);
  }
  if (node == state.current_state(layer_)) {
    list.AddRect(low, high, kLiveColor, rounding, 0, ems(0.12F));
    const float phase = glm::fract(static_cast<float>(state.phase(layer_)));
    const float y = high.y - ems(0.2F);
    list.AddLine({low.x + rounding, y}, {std::lerp(low.x + rounding, high.x - rounding, phase), y},
                 kLeavingColor, ems(0.1F));
  }
  if (node == clicked_) list.AddRect(low, high, kLeavingColor, rounding, 0, ems(0.12F));
  draw_fitted_text(low, high, name);
}

void GraphView::show(const tendon::AnimatorState& state) {
  const auto rows = static_cast<float>(layout_.size.y);
  const float row_height = ems(std::clamp(kTallestGraphEms / rows, kClosestRowEms, kWidestRowEms));
  const float height = std::floor(rows * row_height);
  ImGui::PushStyleColor(ImGuiCol_ChildBg, kCanvasColor);
  ImGui::BeginChild("graph", {0, std::clamp(height, ems(kLowestGraphEms), ems(kTallestGraphEms))});
  const Canvas canvas{layout_, row_height, name_width_};
  ImGui::Dummy({0, height});
  draw_arrows(canvas, state);
  for (std::size_t node = 0; node < graph_.node_count; ++node) show_node(canvas, state, node);
  if (const std::size_t focus = state_in_focus(state); focus != scrolled_to_) {
    if (!clicked_) ImGui::SetScrollFromPosY(canvas.centre(focus).y - ImGui::GetWindowPos().y);
    scrolled_to_ = focus;
  }
  ImGui::EndChild();
  ImGui::PopStyleColor();
}

}  // namespace demo
