#pragma once

#include <string>

#include "animator/moment.hpp"

namespace demo {

struct CarryOver {
  bool is_kept = false;             ///< If not, the two animators are unrelated.
  std::vector<std::string> lost{};  ///< Such as `the state "run"`.
};

/// Makes `later` what `earlier` was, although their descriptions differ, and poses it. Both have an
/// animator, and `scratch` is for `later`.
CarryOver carry_over(const Moment& earlier, Moment& later, tendon::FrameScratch& scratch);

/// A sentence for the user.
std::string describe(const CarryOver& outcome);

}  // namespace demo
