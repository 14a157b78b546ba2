/** @file
 * What all of the C API shares: its small types, its errors and its memory. */

#ifndef TENDON_C_BASE_H
#define TENDON_C_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define TENDON_LINKAGE extern "C"
#else
#define TENDON_LINKAGE
#endif

/** Marks a function of the C API. The shared library's CMake target defines TENDON_C_SHARED. */
#if defined(_WIN32) && defined(TENDON_C_SHARED)
#define TENDON_API TENDON_LINKAGE __declspec(dllimport)
#else
#define TENDON_API TENDON_LINKAGE
#endif

/** The index of nothing. */
#define TENDON_NONE SIZE_MAX

/** An opened blob: a character's skeleton, clips and meshes. Threads may share it. */
typedef struct TendonAsset TendonAsset;
/** One animation. It is valid for as long as its blob's bytes, or its TendonOwnedClip. */
typedef struct TendonClip TendonClip;
/** Each joint's transform relative to its parent, and each channel's value. */
typedef struct TendonPose TendonPose;
/** Working memory for one thread and one skeleton. */
typedef struct TendonScratch TendonScratch;

/** What a time outside a clip means; see tendon::Wrap. */
typedef enum TendonWrap { kTendonClamp, kTendonLoop, kTendonLoopOpen, kTendonPingPong } TendonWrap;

/** Scale, then rotation, then translation. */
typedef struct TendonTransform {
  float translation[3];
  float rotation[4]; /**< A unit quaternion: x, y, z, w. */
  float scale[3];
} TendonTransform;

/** An affine matrix as its three rows. The last column is the translation. */
typedef struct TendonMatrix3x4 {
  float rows[3][4];
} TendonMatrix3x4;

/** The axis of model space that points away from the ground. */
typedef enum TendonUpAxis { kTendonYUp, kTendonZUp } TendonUpAxis;

/** How the clips carry the character, in its own space at the start of the move. */
typedef struct TendonRootMotion {
  float translation[3];
  float yaw; /**< Radians about the up axis. */
} TendonRootMotion;

/** The same transform as a matrix. */
TENDON_API TendonMatrix3x4 tendon_to_matrix(const TendonTransform* transform);
/** Exact unless the matrix shears. Mirroring negates the x scale. */
TENDON_API TendonTransform tendon_to_transform(const TendonMatrix3x4* matrix);

/** What was wrong with this thread's last failed call, or NULL if none has failed since this was
 * last called. A value that was ignored, such as a time step that is a NaN, counts too. The text is
 * static. */
TENDON_API const char* tendon_take_error(void);

/** Is told of a call that breaks a rule of the API. The text is static. */
typedef void (*TendonMisuseHandler)(const char* message);
/** The handler is called for each error, in place of printing it. NULL restores the default.
 * Returns the earlier handler. */
TENDON_API TendonMisuseHandler tendon_set_misuse_handler(TendonMisuseHandler handler);

/** The caller's own memory. Each object keeps a copy of this, and uses it for all that it holds.
 * Wherever one is asked for, NULL stands for the ordinary heap. */
typedef struct TendonAllocator {
  /** `alignment` is a power of two, up to 64. If this returns NULL, the call that needed the memory
   * frees all that it took, and fails. */
  void* (*allocate)(void* context, size_t size, size_t alignment);
  /** Is given the size and the alignment that the memory was asked for with. */
  void (*deallocate)(void* context, void* memory, size_t size, size_t alignment);
  void* context;
} TendonAllocator;

/** The library's release, as major * 10000 + minor * 100 + patch. It has every function of the
 * releases before it. */
TENDON_API uint32_t tendon_version(void);
/** The instruction set that the kernels use on this CPU, such as "AVX2". */
TENDON_API const char* tendon_simd_target(void);
/** Whether the library was built to give the same bits on every platform. */
TENDON_API bool tendon_is_deterministic(void);

#endif
