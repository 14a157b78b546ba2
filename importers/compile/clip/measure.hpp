#pragma once

#include "compile/clip/frames.hpp"

namespace tendon::importers {

/// The largest error that the runtime makes with this section, on and between `frames`.
double measure_error(const ClipSource& source, const Frames& frames, const Section& skeleton,
                     const Section& clip);

}  // namespace tendon::importers
