#pragma once

#include <optional>
#include <span>
#include <string>

#include "maya/curves/curves.hpp"

namespace tendon::cli {

/// An SVG image with a panel for each curve, or for an x, a y and a z curve together.
/// Without `range`, it shows all keys and a little of what lies beyond them.
std::string plot_curves(std::span<const importers::NamedCurve> curves,
                        const std::optional<importers::FrameRange>& range);

}  // namespace tendon::cli
