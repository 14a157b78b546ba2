#pragma once

// Only the runtime's own sources are compiled with the option, so no other header may include this,
// apart from the kernels'.

#include <cfloat>

namespace tendon {

#ifdef TENDON_DETERMINISTIC
#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || defined(_M_FP_CONTRACT) || FLT_EVAL_METHOD > 0
#error "TENDON_DETERMINISTIC needs IEEE arithmetic: no -ffast-math, /fp:fast, /fp:contract or x87"
#endif
inline constexpr bool kDeterministic = true;
#else
inline constexpr bool kDeterministic = false;
#endif

}  // namespace tendon
