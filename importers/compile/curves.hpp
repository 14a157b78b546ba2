#pragma once

#include "compile/skeleton.hpp"
#include "tendon/importers/report.hpp"

namespace tendon::importers {

/// Writes the clip's curves, but for those whose channel the skeleton lacks.
void write_curves(SectionWriter& out, format::Array<format::CurveGroup>& groups,
                  const SceneClip& clip, const CompiledSkeleton& skeleton, const Place& place);

/// The reverse.
std::vector<SceneCurve> read_curves(const format::Clip& clip,
                                    std::span<const SceneChannel> channels);

}  // namespace tendon::importers
