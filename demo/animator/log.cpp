#include "animator/log.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "animator/explain.hpp"
#include "animator/recording.hpp"

namespace demo {
namespace {

bool waits_for(const tendon::Animator& animator, std::size_t layer, std::size_t transition,
               tendon::ParameterId trigger) {
  const std::size_t count = tendon::transition_info(animator, layer, transition).condition_count;
  for (std::size_t i = 0; i < count; ++i) {
    if (tendon::condition_info(animator, layer, transition, i).parameter == trigger) return true;
  }
  return false;
}

/// `left` is empty for a layer's first state.
std::string entry_text(const tendon::Animator& animator, std::string_view left,
                       const tendon::Event& entered) {
  if (left.empty()) return fmt::format("starts in {}", entered.name);
  if (entered.value < 0) return fmt::format("{} -> {}", left, entered.name);
  return fmt::format(
      "{} -> {} ({})", left, entered.name,
      transition_rule(animator, entered.layer, static_cast<std::size_t>(entered.value)));
}

std::string clip_event_text(const tendon::Event& event) {
  const std::string value = event.value != 0 ? fmt::format(", value {}", event.value) : "";
  return fmt::format("\"{}\" in {}, weight {:.2f}{}", event.name, short_name(event.clip),
                     event.weight, value);
}

}  // namespace

void Log::add(LogEntry entry) {
  entries_.insert(std::ranges::upper_bound(entries_, entry.seconds, {}, &LogEntry::seconds),
                  std::move(entry));
}

void Log::add_events(double seconds, const tendon::Animator& animator,
                     std::span<const tendon::Event> events) {
  using enum tendon::EventKind;
  std::vector<std::string_view> left(animator.layer_count());
  for (const tendon::Event& event : events) {
    const auto note = [&](LogKind kind, const std::string& text) {
      add({seconds, kind, fmt::format("{}: {}", animator.layer_name(event.layer), text)});
    };
    if (event.kind == kStateLeft) left[event.layer] = event.name;
    if (event.kind == kStateEntered)
      note(LogKind::kTransition, entry_text(animator, left[event.layer], event));
    if (event.kind == kInClip) note(LogKind::kClipEvent, clip_event_text(event));
    if (event.kind == kSlotFinished)
      note(LogKind::kSlot, fmt::format("the slot finishes {}", event.name));
    if (event.kind == kSlotInterrupted)
      note(LogKind::kSlot, fmt::format("the slot's {} is interrupted", event.name));
  }
}

void Log::add_refusals(double seconds, const tendon::AnimatorState& state,
                       tendon::ParameterId trigger) {
  const tendon::Animator& animator = state.animator();
  std::vector<std::string> reasons;
  for (std::size_t layer = 0; layer < animator.layer_count(); ++layer) {
    for (const std::size_t each : transitions_from(animator, layer, state.current_state(layer))) {
      if (!waits_for(animator, layer, each, trigger)) continue;
      const std::vector<std::string> found = obstacles(state, layer, each);
      if (found.empty()) return;
      reasons.push_back(fmt::format("{} is not taken: {}", transition_name(animator, layer, each),
                                    fmt::join(found, "; ")));
    }
  }
  if (reasons.empty()) reasons.emplace_back("no transition from a current state waits for it");
  for (const std::string& reason : reasons) {
    add({seconds, LogKind::kRefusal,
         fmt::format("{} is set, but {}", animator.parameter_name(trigger), reason)});
  }
}

void Log::keep_up_to(double seconds) {
  std::erase_if(entries_, [&](const LogEntry& entry) {
    return entry.seconds > seconds || entry.seconds < seconds - kRecordedSeconds;
  });
}

}  // namespace demo
