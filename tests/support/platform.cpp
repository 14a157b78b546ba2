// The parts of figures.hpp that depend on the CPU and the operating system.

#include "kernels/targets.hpp"
// That must come before Highway.
#include <hwy/targets.h>

#include <csetjmp>
#include <csignal>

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
  const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  REQUIRE(!targets.empty());
  const std::int64_t supported = hwy::SupportedTargets();
  for (const std::int64_t chosen : targets) {
    // As on a real CPU, the older instruction sets are there too. Their bits are the higher ones.
    hwy::SetSupportedTargetsForTest(supported & -chosen);
    const std::string target = simd_target();
    INFO("on ", std::string{hwy::TargetName(chosen)});
    REQUIRE(
        target ==
        std::string{(chosen & (HWY_AVX3 | HWY_AVX3_DL)) != 0 ? "AVX512" : hwy::TargetName(chosen)});
    body();
  }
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
