#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "tendon/asset.hpp"
#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Lengths are in the scene's units. *Size* is the largest extent of the figure.
struct CompileOptions {
  /// The furthest that a joint, or a point `shell` from it, may be from the source in model space.
  /// If floats cannot reach it, compiling fails; the default, size / 18000, loosens with a warning.
  std::optional<double> tolerance{};
  /// How far skin is taken to be from its joint. By default, as far as it is or size / 60 if more.
  std::optional<double> shell{};
  /// Leaves out the skeleton, meshes and textures. Open the blob with `OpenOptions::skeleton`.
  bool clips_only = false;
  /// The same, for a skeleton that is already compiled, which must be the scene's.
  Skeleton clips_for{};
};

/// The bytes of a blob, ready for `Asset::open`. The same scene gives the same bytes.
/// Throws `ImportError`.
std::vector<std::byte> compile(const Scene& scene, const CompileOptions& options, Report& report);

/// The scene that a blob holds, with joints in their source order, to within the blob's error.
/// The asset must have a skeleton. The scene does not refer to the asset's bytes.
Scene decompile(const Asset& asset);

}  // namespace tendon::importers
