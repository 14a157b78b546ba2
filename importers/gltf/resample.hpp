#pragma once

// Turns a function of time into keys for glTF's linear interpolation.

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <vector>

namespace tendon::importers::gltf {

/// The times that must have a key. glTF stores them as floats, but the signal is read at the exact
/// time, or rounding could put it on the wrong side of a jump.
struct KeyTimes {
  struct Exact {
    double seconds = 0;
    bool jumps = false;
  };
  std::map<float, Exact> by_stored{};

  void add(double seconds, bool jumps = false) {
    Exact& exact = by_stored[static_cast<float>(seconds)];
    if (!exact.jumps) exact = {seconds, jumps};
  }
};

template <class Value>
struct Signal {
  std::function<Value(double seconds)> at;
  std::function<Value(const Value& from, const Value& to, double amount)> mix;
  std::function<bool(const Value& a, const Value& b)> near;
  bool curved = false;  ///< It may stray from a straight line between key times.
};

template <class Value>
struct Key {
  float seconds = 0;
  Value value{};
  bool jumped =
      false;  ///< It is one float after the key before, and the signal jumps between them.
};

template <class Value>
class Resampler {
 public:
  explicit Resampler(const Signal<Value>& signal) : signal_{signal} {}

  std::vector<Key<Value>> run(const KeyTimes& times) && {
    const double duration = times.by_stored.rbegin()->second.seconds;
    for (const auto& [seconds, exact] : times.by_stored) {
      if (!keys_.empty() && seconds <= keys_.back().seconds) continue;
      if (exact.jumps) {
        add_jump(exact.seconds, duration);
      } else {
        reach({seconds, signal_.at(exact.seconds)});
      }
    }
    return std::move(keys_);
  }

 private:
  // The time of the jump itself belongs to whichever side the signal says.
  void add_jump(double exact, double duration) {
    const auto seconds = static_cast<float>(exact);
    const double aside = 1e-6 * std::max(1.0, exact);
    Value before = signal_.at(std::max(exact - aside, 0.0));
    Value on = signal_.at(exact);
    Value after = signal_.at(std::min(exact + aside, duration));
    const bool jumps_after = !signal_.near(on, after);
    if (seconds > 0 && !(jumps_after && signal_.near(before, on))) {
      reach({std::nextafter(seconds, 0.0F), std::move(before)});
      keys_.push_back({seconds, std::move(on), true});
    } else {
      reach({seconds, std::move(on)});
    }
    if (!jumps_after) return;
    // The float after 0 is so small that players may take it for 0.
    constexpr float kEarliest = 1e-7F;
    keys_.push_back(
        {std::max(std::nextafter(seconds, HUGE_VALF), kEarliest), std::move(after), true});
  }

  // Adds the key, and before it as many as a straight line needs to follow the signal.
  void reach(Key<Value> key, int halvings_left = 10) {
    if (!keys_.empty() && key.seconds <= keys_.back().seconds) return;
    if (!keys_.empty() && halvings_left > 0 && strays(keys_.back(), key)) {
      const float middle = (keys_.back().seconds + key.seconds) / 2;
      reach({middle, signal_.at(middle)}, halvings_left - 1);
      reach(std::move(key), halvings_left - 1);
    } else {
      keys_.push_back(std::move(key));
    }
  }

  [[nodiscard]] bool strays(const Key<Value>& from, const Key<Value>& to) const {
    constexpr double kShortestSpan = 1e-3;
    const double span = to.seconds - from.seconds;
    if (!signal_.curved || span < kShortestSpan) return false;
    // An S-curve is on the line at its middle, so that alone would not do.
    return std::ranges::any_of(std::initializer_list<double>{0.2, 0.5, 0.8}, [&](double amount) {
      return !signal_.near(signal_.mix(from.value, to.value, amount),
                           signal_.at(from.seconds + amount * span));
    });
  }

  const Signal<Value>& signal_;
  std::vector<Key<Value>> keys_;
};

}  // namespace tendon::importers::gltf
