#include "tendon/misuse.hpp"

#include <atomic>
#include <cstdio>
#include <cstdlib>

#include "tendon/result.hpp"

namespace tendon {
namespace {

std::atomic<MisuseHandler> misuse_handler{nullptr};

}  // namespace

MisuseHandler set_misuse_handler(MisuseHandler handler) noexcept {
  return misuse_handler.exchange(handler);
}

void detail::misuse(const char* message) noexcept {
  if (const MisuseHandler handler = misuse_handler.load()) {
    handler(message);
  } else {
    std::fprintf(stderr, "tendon: misuse: %s\n", message);
  }
  std::abort();
}

}  // namespace tendon
