#pragma once

/// @file
/// The same bits on every platform, for lockstep and rollback games.

namespace tendon {

/// Whether the library was built with `TENDON_DETERMINISTIC`. If so, the same blobs and the same
/// calls give the same bits with every CPU, compiler and system. A game that relies on that should
/// check this as it starts.
bool is_deterministic() noexcept;

}  // namespace tendon
