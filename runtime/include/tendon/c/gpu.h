/** @file
 * A mesh as one buffer, for the compute shader tendon_skin.glsl, .hlsl or .wgsl. */

#ifndef TENDON_C_GPU_H
#define TENDON_C_GPU_H

#include "tendon/c/base.h"

/** How many 32-bit words tendon_write_gpu_mesh() writes. */
TENDON_API size_t tendon_gpu_mesh_size(const TendonAsset* asset, size_t mesh);
/** Writes all that the compute shader needs of a mesh, which never changes: upload it once, as it
 * is. `capacity` counts words, and must be at least tendon_gpu_mesh_size(). */
TENDON_API bool tendon_write_gpu_mesh(const TendonAsset* asset, size_t mesh, uint32_t* words,
                                      size_t capacity);

#endif
