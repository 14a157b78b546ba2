#pragma once

// Compiling, for a caller that keeps results from one import to the next.

#include "tendon/importers/compile.hpp"
#include "text/cache.hpp"

namespace tendon::importers {

/// As the public two, but a motion that `cache` has is not encoded again. It may be null.
std::vector<std::byte> compile(const Scene& scene, const CompileOptions& options, Report& report,
                               Cache* cache);
std::vector<std::byte> compile_clips(const Scene& scene, const CompileOptions& options,
                                     Report& report, const Skeleton& existing, Cache* cache);

/// All that compiling an animator needs of its scene, as bytes for `with_animator`.
std::string links_for_animator(const Scene& scene);

/// For the blob of a scene that had no animator: what `compile` would have given with this one.
/// Throws `ImportError`.
std::vector<std::byte> with_animator(const Asset& asset, std::string_view links,
                                     const SceneAnimator& animator);

}  // namespace tendon::importers
