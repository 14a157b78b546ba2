#include "tendon/misuse.hpp"

#include <atomic>
#include <cstdio>
#include <cstdlib>

#include "base/misuse.hpp"

namespace tendon {
namespace {

std::atomic<MisuseHandler> misuse_handler{nullptr};
thread_local MisuseRecord record{};

}  // namespace

MisuseHandler set_misuse_handler(MisuseHandler handler) noexcept {
  return misuse_handler.exchange(handler);
}

MisuseRecord& misuse_record() noexcept { return record; }

void report_misuse(const char* message) noexcept {
  record = {message, record.count + 1};
  if (const MisuseHandler handler = misuse_handler.load()) {
    handler(message);
  } else {
    std::fprintf(stderr, "tendon: misuse: %s\n", message);
  }
}

void detail::misuse(const char* message) noexcept {
  report_misuse(message);
  std::abort();
}

}  // namespace tendon
