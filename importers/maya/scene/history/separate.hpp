#pragma once

#include "maya/scene/history/surface.hpp"

namespace tendon::importers::ma {

/// For each face of `whole`, the output of the polySeparate that it goes to. Empty if that is not
/// known.
std::vector<std::uint32_t> find_pieces(const Document& document, const Node& separate,
                                       const Surface& whole);

}  // namespace tendon::importers::ma
