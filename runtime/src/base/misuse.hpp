#pragma once

#include <cmath>

#include "tendon/math.hpp"
#include "tendon/result.hpp"

namespace tendon {

/// Misuse is caught in every build: a check costs one comparison, and a miss would corrupt memory.
inline void require(bool condition, const char* message) noexcept {
  if (!condition) [[unlikely]] {
    detail::misuse(message);
  }
}

/// Tells the misuse handler, and goes on.
void report_misuse(const char* message) noexcept;

/// What this thread has reported, for the C API's errors.
struct MisuseRecord {
  const char* last;
  unsigned count;
};
MisuseRecord& misuse_record() noexcept;

/// For a value that a game can come by honestly. Returns whether it may be used.
inline bool accept(bool condition, const char* message) noexcept {
  if (!condition) [[unlikely]] {
    report_misuse(message);
  }
  return condition;
}

// These keep the rule for numbers that tendon.hpp states.

inline bool is_finite(float value) noexcept { return std::isfinite(value); }
inline bool is_finite(double value) noexcept { return std::isfinite(value); }
inline bool is_finite(const glm::vec3& v) noexcept {
  return is_finite(v.x * 0 + v.y * 0 + v.z * 0);
}
inline bool is_finite(const glm::quat& q) noexcept {
  return is_finite(glm::vec3{q.x, q.y, q.z}) && is_finite(q.w);
}
inline bool is_finite(const Transform& transform) noexcept {
  return is_finite(transform.translation) && is_finite(transform.rotation) &&
         is_finite(transform.scale);
}
inline bool is_finite(const Matrix3x4& matrix) noexcept {
  const glm::vec4 zeros = matrix.rows[0] * 0.0F + matrix.rows[1] * 0.0F + matrix.rows[2] * 0.0F;
  return is_finite(zeros.x + zeros.y + zeros.z + zeros.w);
}

template <class... Values>
bool accept_finite(const char* message, const Values&... values) noexcept {
  return accept((is_finite(values) && ...), message);
}

inline bool accept_step(float seconds) noexcept {
  return accept(seconds >= 0 && is_finite(seconds),
                "a time step that is negative, infinite or a NaN was ignored");
}

inline bool accept_signed_step(double seconds) noexcept {
  return accept_finite("a time step that is infinite or a NaN was ignored", seconds);
}

template <class Placement>
bool accept_placement(const Placement& placement) noexcept {
  return accept_finite("a placement that is not finite was ignored", placement);
}

}  // namespace tendon
