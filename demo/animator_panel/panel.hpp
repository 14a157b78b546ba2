#pragma once

#include <map>

#include "animator_panel/graph_view.hpp"
#include "animator_panel/history.hpp"
#include "animator_panel/overlays.hpp"
#include "animator_panel/slots.hpp"

namespace demo {

/// Shows a session's Animator and lets the user work it. It serves one session.
class AnimatorPanel {
 public:
  /// Keeps the user's choices in the panel of the files before they were saved.
  void carry_on_from(const AnimatorPanel& earlier);

  /// For the side panel: the parameters, the slot and the overlays.
  void show_controls(Session& session);
  /// Opens a panel down the right of the window, and returns the width that it hides.
  float show(Session& session);

  RigOverlays overlays;

 private:
  [[nodiscard]] std::size_t chosen_layer(const tendon::Animator& animator) const;
  void show_layers(const tendon::AnimatorState& state);
  void show_animator(Session& session);

  std::string layer_name_;  // By name, which lasts through a reload.
  SlotControls slots_;
  HistoryView history_;
  std::map<std::size_t, GraphView> graphs_;  // Each is laid out when it is first shown.
};

}  // namespace demo
