#pragma once

#include <cmath>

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

inline bool accept_step(float seconds) noexcept {
  return accept(seconds >= 0, "a time step that is negative or a NaN was ignored");
}

inline bool accept_signed_step(float seconds) noexcept {
  return accept(!std::isnan(seconds), "a time step that is a NaN was ignored");
}

}  // namespace tendon
