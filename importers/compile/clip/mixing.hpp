#pragma once

// The two ways in which the runtime goes from one frame to the next, and the choice between them.

#include "compile/clip/frames.hpp"

namespace tendon::importers {

/// Rotations take the short arc, by normalised lerp.
std::vector<Trs> mix_on_arcs(std::span<const Trs> from, std::span<const Trs> to, double amount);

/// Clears `leads_by_arcs` wherever interpolating the scalars, which is faster, does as well: it
/// stays within `budget` of a source that defines what lies between its frames, and close to the
/// arc for one that does not. Raises the frames' `mixing_error` to match.
void choose_mixing(const ClipSource& source, double budget, Frames& frames);

}  // namespace tendon::importers
