#include <cstdio>
#include <cstdlib>

#include "tendon/result.hpp"

void tendon::detail::misuse(const char* message) noexcept {
  std::fprintf(stderr, "tendon: misuse: %s\n", message);
  std::abort();
}
