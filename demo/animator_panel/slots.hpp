#pragma once

#include <string>

#include "animator/session.hpp"

namespace demo {

/// Plays any of the model's clips in a layer's slot.
class SlotControls {
 public:
  void show(Session& session, std::size_t layer);

 private:
  void play(tendon::AnimatorState& state, std::size_t layer, const tendon::Clip& clip);
  void show_clips(Session& session, std::size_t layer);
  void show_sections(tendon::AnimatorState& state, std::size_t layer, const tendon::Clip& clip);

  float speed_ = 1;
  bool holds_ = false;
  std::string last_clip_;  // Its sections stay on show once it has ended.
};

}  // namespace demo
