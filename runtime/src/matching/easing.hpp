#pragma once

#include <cmath>
#include "base/elementary.hpp"

namespace tendon {

/// A value that a critically damped spring draws to a goal. It is solved exactly, so one long step
/// is the same as many short ones, and looking a second ahead costs no more than a frame does.
template <class Value>
struct Easing {
  Value value;
  Value rate;

  struct Later {
    Easing easing;
    Value integral;  // Of the value over the time. For a velocity, the distance.
  };

  /// From rest, it gets half way in `response_seconds`.
  [[nodiscard]] Later after(float seconds, const Value& goal, float response_seconds) const {
    constexpr float kHalfWay = 1.678F;  // Solves (1 + x) exp(-x) = 1/2.
    const float decay = kHalfWay / response_seconds;
    const float left = elementary::exp(-decay * seconds);
    const Value gap = value - goal;
    const Value push = rate + gap * decay;
    return {{goal + (gap + push * seconds) * left, (rate - push * (decay * seconds)) * left},
            goal * seconds + ((gap + push / decay) * (1 - left) - push * (seconds * left)) / decay};
  }
};

}  // namespace tendon
