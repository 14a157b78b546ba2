#pragma once

#include "scene/pairing.hpp"

namespace tendon::importers {

/// Drops the meshes of `other` that `base` has already, on the same joints, as when each clip's
/// file carries the character again. Returns how many. The source of `pairing` is `other`.
std::size_t drop_repeated_meshes(const Scene& base, Scene& other, const Pairing& pairing);

}  // namespace tendon::importers
