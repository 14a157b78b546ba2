#pragma once

// The solvers permute no bytes, so one kind of AVX-512 serves them. Include this before Highway.

#include "kernels/targets.hpp"

#undef TENDON_WANTED_TARGETS
#define TENDON_WANTED_TARGETS (HWY_AVX3 | HWY_AVX2 | HWY_SSE4)
