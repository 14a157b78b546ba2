/* The runtime for C, and for any language that calls C. Each function does what its C++ namesake in
 * tendon.hpp does, under the same rules: only `open` and `create` allocate, and misuse aborts.
 * Clips, meshes, masks, joints and parameters are indices; `find` returns TENDON_NONE for none. */

#ifndef TENDON_H
#define TENDON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TENDON_NONE SIZE_MAX

typedef struct TendonAsset TendonAsset;
typedef struct TendonPose TendonPose;
typedef struct TendonAnimator TendonAnimator;

typedef enum TendonWrap { kTendonClamp, kTendonLoop, kTendonLoopOpen, kTendonPingPong } TendonWrap;

typedef struct TendonTransform {
  float translation[3];
  float rotation[4]; /* x, y, z, w */
  float scale[3];
} TendonTransform;

typedef struct TendonMatrix3x4 {
  float rows[3][4];
} TendonMatrix3x4;

/* Is called in place of printing the message; the program aborts if it returns. NULL restores the
 * default. Returns the earlier handler. */
typedef void (*TendonMisuseHandler)(const char* message);
TendonMisuseHandler tendon_set_misuse_handler(TendonMisuseHandler handler);

/* --- Assets --- */

/* The bytes must be aligned to 8 and outlive the asset. For a blob of clips alone, `with_skeleton`
 * is the asset that has their skeleton; otherwise NULL. On failure, returns NULL and, if `error` is
 * not NULL, points it at a static message. */
TendonAsset* tendon_open(const void* bytes, size_t size, const TendonAsset* with_skeleton,
                         const char** error);
void tendon_close(TendonAsset* asset);

size_t tendon_joint_count(const TendonAsset* asset);
size_t tendon_find_joint(const TendonAsset* asset, const char* name);
const char* tendon_joint_name(const TendonAsset* asset, size_t joint);
size_t tendon_joint_parent(const TendonAsset* asset, size_t joint);
size_t tendon_find_channel(const TendonAsset* asset, const char* name);
size_t tendon_find_mask(const TendonAsset* asset, const char* name);

size_t tendon_clip_count(const TendonAsset* asset);
size_t tendon_find_clip(const TendonAsset* asset, const char* name);
const char* tendon_clip_name(const TendonAsset* asset, size_t clip);
float tendon_clip_duration(const TendonAsset* asset, size_t clip);
TendonWrap tendon_clip_wrap(const TendonAsset* asset, size_t clip);

/* Pointers into the blob. `uvs`, `colors` and the second set of influences may be NULL. */
typedef struct TendonMesh {
  const char* name;
  size_t vertex_count;
  size_t index_count;
  const float* positions;     /* 3 a vertex */
  const float* normals;       /* 3 */
  const float* tangents;      /* 4 */
  const float* uvs;           /* 2 */
  const uint8_t* colors;      /* 4 */
  const uint16_t* entries[2]; /* 4 in each set */
  const uint16_t* weights[2]; /* 4 in each set; a vertex's add up to 65535 */
  const uint32_t* indices;
  const char* material;
  float base_color[4];
  size_t texture; /* Or TENDON_NONE. */
} TendonMesh;

typedef struct TendonTexture {
  const char* name;
  uint32_t width;
  uint32_t height;
  const uint8_t* rgba;
} TendonTexture;

size_t tendon_mesh_count(const TendonAsset* asset);
TendonMesh tendon_mesh(const TendonAsset* asset, size_t mesh);
size_t tendon_texture_count(const TendonAsset* asset);
TendonTexture tendon_texture(const TendonAsset* asset, size_t texture);

/* --- Poses --- */

TendonPose* tendon_pose_create(const TendonAsset* asset);
void tendon_pose_destroy(TendonPose* pose);
TendonTransform tendon_pose_local(const TendonPose* pose, size_t joint);
void tendon_pose_set_local(TendonPose* pose, size_t joint, const TendonTransform* transform);
float tendon_pose_channel(const TendonPose* pose, size_t channel);
void tendon_pose_set_active_joints(TendonPose* pose, size_t count);
TendonMatrix3x4 tendon_model_from_joint(const TendonPose* pose, size_t joint);

void tendon_sample(const TendonAsset* asset, size_t clip, float seconds, TendonWrap wrap,
                   TendonPose* pose);
void tendon_blend(const TendonPose* from, const TendonPose* to, float weight, TendonPose* result);
/* `mask` is one of the asset's, or TENDON_NONE. */
void tendon_overlay(const TendonPose* base, const TendonPose* layer, float weight,
                    const TendonAsset* asset, size_t mask, TendonPose* result);
void tendon_add(const TendonPose* base, const TendonPose* difference, float weight,
                const TendonAsset* asset, size_t mask, TendonPose* result);

/* --- Skinning --- */

size_t tendon_palette_size(const TendonAsset* asset);
/* `world_from_model` may be NULL. */
void tendon_build_palette(const TendonPose* pose, const TendonAsset* asset,
                          TendonMatrix3x4* palette, size_t capacity,
                          const TendonMatrix3x4* world_from_model);

/* One attribute of each vertex, `stride` bytes apart, or packed if that is 0. A NULL `first` skips
 * it. */
typedef struct TendonStrided {
  float* first;
  size_t stride;
} TendonStrided;

typedef struct TendonSkinOutput {
  size_t capacity; /* In vertices. */
  TendonStrided positions;
  TendonStrided normals;
  TendonStrided tangents;
} TendonSkinOutput;

void tendon_skin_vertices(const TendonAsset* asset, size_t mesh, const TendonMatrix3x4* palette,
                          size_t palette_size, const TendonSkinOutput* output);

/* --- The Animator: one character's state, and its working memory --- */

typedef struct TendonRootMotion {
  float translation[3];
  float yaw;
} TendonRootMotion;

typedef void (*TendonEventHandler)(void* context, const char* name, float seconds);

/* NULL if the asset has no animator. */
TendonAnimator* tendon_animator_create(const TendonAsset* asset);
void tendon_animator_destroy(TendonAnimator* animator);
size_t tendon_animator_find_parameter(const TendonAnimator* animator, const char* name);
void tendon_animator_set(TendonAnimator* animator, size_t parameter, float value);
const char* tendon_animator_current_state(const TendonAnimator* animator, size_t layer);
/* `on_event` may be NULL. */
TendonRootMotion tendon_animator_advance(TendonAnimator* animator, float seconds,
                                         TendonEventHandler on_event, void* context);
void tendon_animator_sample(TendonAnimator* animator, TendonPose* pose);
/* The state's own bytes, to be copied for a save or a rollback. */
const void* tendon_animator_bytes(const TendonAnimator* animator, size_t* size);
bool tendon_animator_restore(TendonAnimator* animator, const void* bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
