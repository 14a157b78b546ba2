#pragma once

#include "compile/section.hpp"
#include "compile/skeleton.hpp"
#include "scene/stated_figure.hpp"
#include "tendon/asset.hpp"

namespace tendon::importers {

/// Joints that the skeleton no longer has are left out.
Section compile_stated_figure(const StatedFigure& stated, const CompiledSkeleton& skeleton);

/// Null if the blob has none.
std::shared_ptr<const StatedFigure> read_stated_figure(const Asset& asset);

}  // namespace tendon::importers
