#pragma once

// Only the runtime's own sources are compiled with the option, so no other header may include this,
// apart from the kernels'.

namespace tendon {

#ifdef TENDON_DETERMINISTIC
inline constexpr bool kDeterministic = true;
#else
inline constexpr bool kDeterministic = false;
#endif

}  // namespace tendon
