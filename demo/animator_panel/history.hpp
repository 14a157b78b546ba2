#pragma once

#include <utility>

#include "animator/session.hpp"

namespace demo {

/// The recording, as a timeline to scrub with buttons to pause and step, and under it the log.
class HistoryView {
 public:
  /// The height of all but the log.
  static float timeline_height();

  void show(Session& session, std::size_t layer, float log_height);

 private:
  void show_buttons(Session& session);
  void show_log(Session& session, float height);

  bool shows_clip_events_ = true;
  std::pair<double, int> followed_;  // The time and the number of rows when the log last scrolled.
};

}  // namespace demo
