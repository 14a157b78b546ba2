// The parts of figures.hpp that depend on the CPU and the operating system.

#include <hwy/targets.h>

#include <csetjmp>
#include <csignal>
#include <set>

#include "support/figures.hpp"

#ifndef _WIN32
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace tendon::test {

void for_each_target(const std::function<void()>& body) {
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  } restore;
  std::set<std::string> seen;
  for (std::int64_t left = hwy::SupportedTargets() | HWY_EMU128; left != 0; left &= left - 1) {
    hwy::SetSupportedTargetsForTest(left);
    const std::string target = simd_target();
    CAPTURE(target);
    if (seen.insert(target).second) body();
  }
  CHECK(seen.contains(HWY_ARCH_ARM_A64 ? "NEON" : "EMU128"));  // What every such CPU can run.
}

#ifdef _WIN32
// There is no fork, so the signal's handler jumps back.
bool aborts(const std::function<void()>& call) {
  static std::jmp_buf caught;
  const auto previous = std::signal(SIGABRT, [](int) { std::longjmp(caught, 1); });
  volatile bool returned = false;
  if (_setjmp(caught, nullptr) == 0) {
    call();
    returned = true;
  }
  std::signal(SIGABRT, previous);
  return !returned;
}
#else
bool aborts(const std::function<void()>& call) {
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    std::signal(SIGABRT, SIG_DFL);
    close(STDERR_FILENO);
    call();
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT;
}
#endif

}  // namespace tendon::test
