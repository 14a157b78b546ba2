#pragma once

#include "base/weights.hpp"

namespace tendon {

/// No phase or elapsed time that a state keeps is larger.
inline constexpr double kMaxPhase = 1e12;

inline float eased(float done) { return done * done * (3 - 2 * done); }

struct Fade {
  float elapsed;
  float duration;

  [[nodiscard]] bool is_running() const { return elapsed < duration; }
  /// From 0 to 1, `ahead` seconds from now.
  [[nodiscard]] float done(float ahead = 0) const {
    return elapsed + ahead < duration ? saturate((elapsed + ahead) / duration) : 1;
  }
  /// The mean of `eased(done())` over the next seconds. It is exact, so that root motion does not
  /// depend on how time is cut into steps.
  [[nodiscard]] float mean_eased(float seconds) const {
    const double fading = std::min(seconds, duration - elapsed);
    if (!(fading > 0)) return eased(done());
    const double from = double{elapsed} / duration;
    const double to = from + fading / duration;
    const double squares = from * from + to * to;
    const double mean = squares + from * to - (from + to) * squares / 2;
    return static_cast<float>((mean * fading + (seconds - fading)) / seconds);
  }
  void move_on(float seconds) { elapsed = std::min(elapsed + seconds, duration); }
};

}  // namespace tendon
