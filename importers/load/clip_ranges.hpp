#pragma once

#include "load/formats.hpp"

namespace tendon::importers {

/// Cuts the clips of a file that has just been read to the frames that the options ask for. Then
/// cuts off what each has before its first key or, without `trim`, says that it could be.
void cut_clips(Scene& scene, const Format& format, const SourceFacts& facts,
               const ImportOptions& options, Report& report);

}  // namespace tendon::importers
