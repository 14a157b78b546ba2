#pragma once

// What both targets do with a result.

#include <cstdio>
#include <cstdlib>

#include "support/exercise.hpp"

namespace tendon::test {

inline void require(bool condition, const char* otherwise) {
  if (condition) return;
  std::fprintf(stderr, "FAULT: %s\n", otherwise);
  std::abort();
}

inline void require_no_nan(const Asset& asset) {
  require(exercise(asset), "a blob that opens gave a NaN");
}

}  // namespace tendon::test
