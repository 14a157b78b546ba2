#pragma once

#include "body/figure.hpp"
#include "load/description/apart.hpp"

namespace tendon::importers::description {

/// Applies the "clips" of a whole description, but those for another import, and returns their
/// names.
std::vector<std::string> edit_clips(const Json& description, Scene& scene,
                                    retargeting::FigureOnDemand& figure, const ApartClips& apart,
                                    const Context& context);

}  // namespace tendon::importers::description
