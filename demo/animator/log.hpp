#pragma once

#include <deque>
#include <span>
#include <string>
#include <tendon/animator_graph.hpp>

namespace demo {

enum class LogKind : std::uint8_t { kTransition, kClipEvent, kSlot, kRefusal, kReload };

struct LogEntry {
  double seconds = 0;
  LogKind kind = LogKind::kTransition;
  std::string text{};
};

/// What an Animator has done in the last `kRecordedSeconds`, in order of time. It holds only text,
/// and so outlives a reload.
class Log {
 public:
  void add(LogEntry entry);
  /// Adds one frame's events. The state must have been asked to `report_states`.
  void add_events(double seconds, const tendon::Animator& animator,
                  std::span<const tendon::Event> events);
  /// If the next frame takes no transition that waits for this trigger, adds why. A trigger lasts
  /// for too short a time to see that in the graph.
  void add_refusals(double seconds, const tendon::AnimatorState& state,
                    tendon::ParameterId trigger);
  /// Forgets what is later than this time, and what is too long before it.
  void keep_up_to(double seconds);

  [[nodiscard]] const std::deque<LogEntry>& entries() const { return entries_; }

 private:
  std::deque<LogEntry> entries_;
};

}  // namespace demo
