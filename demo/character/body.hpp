#pragma once

#include <vector>

#include "loft.hpp"

namespace character {

/// The shapes and colours of an explorer in a plated suit.
std::vector<Part> body_parts();

}  // namespace character
