#pragma once

// The instruction sets that the kernels are compiled for. Include this before Highway.

// The kernels need vectors of a fixed size and at least 128 bits. Highway's portable EMU128 gives
// them that on any CPU; the compiler bug for which it is off by default is in an op they do not
// use.
#undef HWY_BROKEN_EMU128
#define HWY_BROKEN_EMU128 0

// Each version of Highway adds x86 targets, and each target is one more copy to compile and ship.
// So those that are wanted are named, and all others are off.
#define TENDON_X86_TARGETS ((2LL << HWY_HIGHEST_TARGET_BIT_X86) - 1)
#define TENDON_SCALABLE_TARGETS (HWY_RVV | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#define TENDON_WANTED_TARGETS (HWY_AVX3_DL | HWY_AVX3 | HWY_AVX2 | HWY_SSE4)
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  ((TENDON_X86_TARGETS & ~TENDON_WANTED_TARGETS) | TENDON_SCALABLE_TARGETS)

// AVX-512 as it is from Ice Lake and Zen 4 on, which can permute the bytes of a whole vector.
#ifndef HWY_WANT_AVX3_DL
#define HWY_WANT_AVX3_DL
#endif
