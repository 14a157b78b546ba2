#pragma once

#include <algorithm>
#include <deque>
#include <utility>

namespace demo {

/// How far back the demo remembers.
inline constexpr double kRecordedSeconds = 30;

/// The values that something has had in the last `kRecordedSeconds`, in order of time.
template <class Value>
class Recording {
 public:
  struct Entry {
    double seconds;
    Value value;
  };

  /// Frames that come faster than this are thinned out, which bounds the memory.
  static constexpr double kFinestSeconds = 1.0 / 120;

  /// Forgets what was recorded for that time and later, since it now happens otherwise.
  void add(double seconds, Value value) {
    while (!entries_.empty() && entries_.back().seconds >= seconds) entries_.pop_back();
    if (entries_.size() > 1 &&
        entries_.back().seconds - entries_[entries_.size() - 2].seconds < kFinestSeconds) {
      entries_.pop_back();
    }
    entries_.push_back({seconds, std::move(value)});
    while (entries_.front().seconds < seconds - kRecordedSeconds) entries_.pop_front();
  }

  /// The last entry at or before a time, and then `steps` entries on, as far as there are any.
  /// The recording must not be empty.
  [[nodiscard]] const Entry& at(double seconds, std::ptrdiff_t steps = 0) const {
    const std::ptrdiff_t later =
        std::ranges::upper_bound(entries_, seconds, {}, &Entry::seconds) - entries_.begin();
    return entries_[std::clamp<std::ptrdiff_t>(later - 1 + steps, 0, std::ssize(entries_) - 1)];
  }

  [[nodiscard]] const std::deque<Entry>& entries() const { return entries_; }

 private:
  std::deque<Entry> entries_;
};

}  // namespace demo
