#pragma once

#include <optional>

#include "animator/layout.hpp"

namespace demo {

/// One layer's states as boxes and its transitions as arrows.
class GraphView {
 public:
  GraphView(const tendon::Animator& animator, std::size_t layer);

  void show(const tendon::AnimatorState& state);

  /// The state that has been clicked, or else the current one.
  [[nodiscard]] std::size_t state_in_focus(const tendon::AnimatorState& state) const {
    return clicked_.value_or(state.current_state(layer_));
  }

 private:
  class Canvas;

  void draw_arrows(const Canvas& canvas, const tendon::AnimatorState& state) const;
  void show_node(const Canvas& canvas, const tendon::AnimatorState& state, std::size_t node);

  std::size_t layer_;
  Graph graph_;
  Layout layout_;
  std::vector<bool> is_bent_;  // For each arrow.
  float name_width_ = 0;       // Of the longest.
  std::optional<std::size_t> clicked_;
  std::optional<std::size_t> scrolled_to_;
};

}  // namespace demo
