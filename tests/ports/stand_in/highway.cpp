// For x86 platforms that have Highway's headers but not its library, which tells what the CPU has.

#include <hwy/targets.h>

#include <cstdint>

namespace hwy {
namespace {

std::int64_t targets_for_test = 0;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are Highway's.

std::int64_t SupportedTargets() {
  if (targets_for_test != 0) return targets_for_test;
  return HWY_STATIC_TARGET | (__builtin_cpu_supports("sse4.2") ? HWY_SSE4 : 0) |
         (__builtin_cpu_supports("avx2") ? HWY_AVX2 : 0) |
         (__builtin_cpu_supports("avx512bw") ? HWY_AVX3 : 0);
}

ChosenTarget& GetChosenTarget() {
  static ChosenTarget chosen;
  return chosen;
}

void SetSupportedTargetsForTest(std::int64_t targets) {
  targets_for_test = targets;
  GetChosenTarget().DeInit();
}

// NOLINTEND(readability-identifier-naming)

}  // namespace hwy
