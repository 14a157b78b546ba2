#pragma once

// How large a state machine may be. Descriptions are checked against these as they are read.

#include <cstddef>

namespace tendon {

/// In one state. A blend space keeps a weight for each on the stack.
inline constexpr std::size_t kMaxStateClips = 32;

/// In one state: its own blend, and those nested in it.
inline constexpr std::size_t kMaxStateBlends = 8;

/// Of parameters, of layers, and of states in a layer. They are numbered in 16 bits, with one
/// number kept to mean none.
inline constexpr std::size_t kMaxAnimatorParts = 65'534;

}  // namespace tendon
