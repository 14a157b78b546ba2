/** @file
 * From a pose to a palette, and from a palette to vertices. */

#ifndef TENDON_C_SKINNING_H
#define TENDON_C_SKINNING_H

#include "tendon/c/base.h"

/** How many matrices tendon_build_palette() writes. 0 for a blob of clips alone. */
TENDON_API size_t tendon_palette_size(const TendonAsset* asset);
/** Writes the matrices that move the vertices, inverse bind included: upload them as they are.
 * `capacity` counts matrices, and must be at least tendon_palette_size(). `world_from_model` may be
 * NULL. */
TENDON_API void tendon_build_palette(const TendonPose* pose, const TendonAsset* asset,
                                     TendonMatrix3x4* palette, size_t capacity,
                                     const TendonMatrix3x4* world_from_model);

/** One matrix of the palette. */
typedef struct TendonSkinEntry {
  size_t joint;                    /**< The joint that it follows. */
  TendonMatrix3x4 joint_from_mesh; /**< The inverse bind matrix. */
} TendonSkinEntry;

/** For an engine that builds palettes of its own. */
TENDON_API TendonSkinEntry tendon_skin_entry(const TendonAsset* asset, size_t entry);

/** A box along the axes. */
typedef struct TendonBounds {
  float min[3];
  float max[3];
} TendonBounds;

/** A box that holds every linearly skinned vertex, for any morph weights from 0 to 1. */
TENDON_API TendonBounds tendon_palette_bounds(const TendonAsset* asset,
                                              const TendonMatrix3x4* palette, size_t palette_size);

/** A palette entry for dual-quaternion skinning; see tendon::DualQuaternion. */
typedef struct TendonDualQuaternion {
  float real[4];
  float dual[4];
  float scale[4];
} TendonDualQuaternion;

/** Converts a palette. `result` has room for as many. */
TENDON_API bool tendon_to_dual_quaternions(const TendonMatrix3x4* palette, size_t palette_size,
                                           TendonDualQuaternion* result);

/** One attribute of each vertex, `stride` bytes apart, or packed if that is 0. A NULL `first` skips
 * it. */
typedef struct TendonStrided {
  float* first;
  size_t stride;
} TendonStrided;

/** Where tendon_skin_vertices() writes. `capacity` must be at least the mesh's `vertex_count`. */
typedef struct TendonSkinOutput {
  size_t capacity; /**< In vertices. */
  TendonStrided positions;
  TendonStrided normals;
  TendonStrided tangents;
} TendonSkinOutput;

/** Moves a mesh's vertices by the palette, on the CPU. Writes 3 floats for each position and
 * normal, and 4 for each tangent. */
TENDON_API void tendon_skin_vertices(const TendonAsset* asset, size_t mesh,
                                     const TendonMatrix3x4* palette, size_t palette_size,
                                     const TendonSkinOutput* output);

/** What tendon_skin_vertices_with() reads. Exactly one of the palettes must be given. */
typedef struct TendonSkinInput {
  const TendonMatrix3x4* palette;
  const TendonDualQuaternion* dual_quaternions; /**< They keep the volume of twisted joints. */
  size_t palette_size;
  /** From tendon_apply_morphs(), in place of the mesh's own. Each may be NULL, or the very array
   * that is the output. */
  const float* positions;
  const float* normals;
  bool fast_normals; /**< Enough if scale is uniform and a shader normalises. */
} TendonSkinInput;

/** The same with morphs, dual quaternions or fast normals. */
TENDON_API bool tendon_skin_vertices_with(const TendonAsset* asset, size_t mesh,
                                          const TendonSkinInput* input,
                                          const TendonSkinOutput* output);

#endif
