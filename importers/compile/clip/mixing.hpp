#pragma once

// The two ways in which the runtime goes from one frame to the next, and the choice between them.

#include "compile/clip/frames.hpp"

namespace tendon::importers {

/// Rotations take the short arc, by normalised lerp.
std::vector<Trs> mix_on_arcs(std::span<const Trs> from, std::span<const Trs> to, double amount);

/// The source's model matrices at each of `kProbes` between two frames.
using ProbedModels = std::array<std::vector<Affine>, kProbes.size()>;

/// For the interval that ends at the last frame: clears `leads_by_arcs` if interpolating the
/// scalars, which is faster, does as well. It must stay close to the arc, and within `budget` of
/// `exact` unless that is null. Raises the two frames' `mixing_error` to match.
void choose_last_mixing(const ClipSource& source, double budget, const ProbedModels* exact,
                        Frames& frames);

}  // namespace tendon::importers
