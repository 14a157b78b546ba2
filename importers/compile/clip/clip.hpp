#pragma once

#include "compile/skeleton.hpp"
#include "tendon/importers/report.hpp"
#include "text/cache.hpp"

namespace tendon::importers {

struct Accuracy {
  double tolerance = 0;
  std::vector<double> shells{};  ///< For each of the scene's joints, in model space.
  bool may_loosen = false;       ///< With a warning, where floats cannot reach the tolerance.
};

/// `cache` may be null.
Section compile_clip(const Scene& scene, const SceneClip& clip, const CompiledSkeleton& skeleton,
                     const Accuracy& accuracy, Cache* cache, Report& report);

}  // namespace tendon::importers
