#pragma once

/// @file
/// From a `Scene` to a blob, and back.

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
  /// Stores `Mesh::source_vertices`, for an engine that keeps its own copy of the meshes.
  bool vertex_map = false;
  /// How many threads compile clips; 0 for one on each core. The bytes and the messages do not
  /// depend on it. Unless it is 1, `Motion::pose_at` is called from several threads at once, and
  /// `Report::on_progress` from any, one at a time.
  unsigned jobs = 1;
};

/// The bytes of a blob, ready for `Asset::open`. The same scene gives the same bytes.
/// Throws `ImportError`.
std::vector<std::byte> compile(const Scene& scene, const CompileOptions& options, Report& report);

/// The same without the meshes and textures. Open it with `OpenOptions::skeleton`, or bind its
/// clips to another with a `SkeletonMap`. If the skeleton is compiled already, pass it: the blob
/// then fits it, or compiling fails.
std::vector<std::byte> compile_clips(const Scene& scene, const CompileOptions& options,
                                     Report& report, const Skeleton& existing = {});

/// The scene that a blob holds, with joints in their source order, to within the blob's error.
/// A clip's frames include those that the compiler added. The asset must have a skeleton. The scene
/// does not refer to the asset's bytes.
Scene decompile(const Asset& asset);

}  // namespace tendon::importers
