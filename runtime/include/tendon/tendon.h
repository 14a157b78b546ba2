/** @file
 * The runtime for C, and for any language that calls C. Link the CMake target `tendon::c`.
 *
 * Each function does what its C++ namesake in tendon.hpp does, under the same rules: only `open`
 * and `create` allocate, and misuse, such as an index out of range, aborts. Clips, meshes, masks,
 * joints and parameters are indices; `find` returns TENDON_NONE for none. Names are UTF-8, and
 * point into the blob. No pointer may be NULL unless its function says so. */

#ifndef TENDON_H
#define TENDON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The index of nothing. */
#define TENDON_NONE SIZE_MAX

/** An opened blob: a character's skeleton, clips and meshes. Threads may share it. */
typedef struct TendonAsset TendonAsset;
/** Each joint's transform relative to its parent, and each channel's value. */
typedef struct TendonPose TendonPose;
/** One character's place in the asset's state machine, and its working memory. */
typedef struct TendonAnimator TendonAnimator;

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

/** Is told of a call that breaks a rule of the API. The text is static. */
typedef void (*TendonMisuseHandler)(const char* message);
/** The handler is called in place of printing the message; the program aborts if it returns. NULL
 * restores the default. Returns the earlier handler. */
TendonMisuseHandler tendon_set_misuse_handler(TendonMisuseHandler handler);

/** @name Assets
 * @{ */

/** Validates a blob, and uses it where it lies. The bytes must be aligned to 8 and outlive the
 * asset. For a blob of clips alone, `with_skeleton` is the asset that has their skeleton; otherwise
 * NULL. On failure, returns NULL and, if `error` is not NULL, points it at a static message. */
TendonAsset* tendon_open(const void* bytes, size_t size, const TendonAsset* with_skeleton,
                         const char** error);
/** Frees the asset, but not its bytes. Does nothing for NULL. */
void tendon_close(TendonAsset* asset);

/** How many joints there are: 0 for a blob of clips alone that was opened without a skeleton. */
size_t tendon_joint_count(const TendonAsset* asset);
/** The joint of that name, or TENDON_NONE. A search: keep the index. */
size_t tendon_find_joint(const TendonAsset* asset, const char* name);
/** The joint's name. */
const char* tendon_joint_name(const TendonAsset* asset, size_t joint);
/** The joint's parent, or TENDON_NONE for a root. Parents come before their children. */
size_t tendon_joint_parent(const TendonAsset* asset, size_t joint);
/** The channel of that name, or TENDON_NONE. A channel is a number that is animated beside the
 * joints, such as a morph weight. */
size_t tendon_find_channel(const TendonAsset* asset, const char* name);
/** The mask of that name, or TENDON_NONE. A mask limits a layer to part of the body. */
size_t tendon_find_mask(const TendonAsset* asset, const char* name);

/** How many animations the asset holds. */
size_t tendon_clip_count(const TendonAsset* asset);
/** The clip of that name or alias, or TENDON_NONE. A search: keep the index. */
size_t tendon_find_clip(const TendonAsset* asset, const char* name);
/** The clip's name. */
const char* tendon_clip_name(const TendonAsset* asset, size_t clip);
/** Seconds from the first frame to the last. */
float tendon_clip_duration(const TendonAsset* asset, size_t clip);
/** How the clip is meant to be played, for tendon_sample(). */
TendonWrap tendon_clip_wrap(const TendonAsset* asset, size_t clip);

/** Triangles with one material, as pointers into the blob. `uvs`, `colors` and the second set of
 * `entries` and `weights` may be NULL. */
typedef struct TendonMesh {
  const char* name;
  size_t vertex_count;
  size_t index_count;
  const float* positions;     /**< 3 for each vertex. */
  const float* normals;       /**< 3 for each vertex. */
  const float* tangents;      /**< 4 for each vertex; w is the sign of the bitangent. */
  const float* uvs;           /**< 2 for each vertex, from the top left. */
  const uint8_t* colors;      /**< 4 for each vertex: linear RGBA. */
  const uint16_t* entries[2]; /**< Indices into the palette: 4 for each vertex, in each set. */
  const uint16_t* weights[2]; /**< Likewise. A vertex's add up to 65535. */
  const uint32_t* indices;    /**< 3 for each triangle, counter-clockwise. */
  const char* material;
  float base_color[4]; /**< Linear RGBA; multiplies the texture. */
  size_t texture;      /**< For tendon_texture(), or TENDON_NONE. */
} TendonMesh;

/** An image, as pointers into the blob. */
typedef struct TendonTexture {
  const char* name;
  uint32_t width;
  uint32_t height;
  /** 4 bytes for each pixel: sRGB, top row first. NULL if the texture is encoded. */
  const uint8_t* rgba;
} TendonTexture;

/** What a material's alpha means; see tendon::AlphaMode. */
typedef enum TendonAlphaMode { kTendonOpaque, kTendonMask, kTendonBlend } TendonAlphaMode;

/** The rest of a mesh and its material. Either pointer may be NULL. */
typedef struct TendonMeshExtras {
  TendonAlphaMode alpha_mode;
  float alpha_cutoff;              /**< For kTendonMask. */
  bool double_sided;               /**< Draw back faces too, with their normals reversed. */
  const float* second_uvs;         /**< 2 for each vertex. */
  const uint32_t* source_vertices; /**< Each vertex's index in the source file's mesh. */
} TendonMeshExtras;

/** An image file in the blob, for the engine to decode. */
typedef struct TendonEncodedTexture {
  const char* media_type; /**< Such as "image/png". */
  const uint8_t* bytes;
  size_t size;
} TendonEncodedTexture;

/** How many meshes the asset holds. One palette serves them all. */
size_t tendon_mesh_count(const TendonAsset* asset);
/** The mesh as it was modelled, ready to upload. Nothing is copied. */
TendonMesh tendon_mesh(const TendonAsset* asset, size_t mesh);
/** What TendonMesh has no room for. Nothing is copied. */
TendonMeshExtras tendon_mesh_extras(const TendonAsset* asset, size_t mesh);
/** How many textures the meshes share. */
size_t tendon_texture_count(const TendonAsset* asset);
/** The image that TendonMesh::texture names. Nothing is copied. */
TendonTexture tendon_texture(const TendonAsset* asset, size_t texture);
/** The file of a texture that was imported with `--textures encoded`. For any other, both pointers
 * are NULL. */
TendonEncodedTexture tendon_encoded_texture(const TendonAsset* asset, size_t texture);

/** @} */

/** @name Poses
 * @{ */

/** A rest pose of the asset's skeleton, which it must have. The blob's bytes must outlive it. */
TendonPose* tendon_pose_create(const TendonAsset* asset);
/** Frees the pose. Does nothing for NULL. */
void tendon_pose_destroy(TendonPose* pose);
/** The joint's transform relative to its parent. */
TendonTransform tendon_pose_local(const TendonPose* pose, size_t joint);
/** Replaces the joint's transform relative to its parent. */
void tendon_pose_set_local(TendonPose* pose, size_t joint, const TendonTransform* transform);
/** A channel's value; see tendon_find_channel(). */
float tendon_pose_channel(const TendonPose* pose, size_t channel);
/** Level of detail: only the first, most important, `count` joints are animated, rounded up to a
 * multiple of 16. */
void tendon_pose_set_active_joints(TendonPose* pose, size_t count);
/** The matrix from a joint's space to the model's. Its last column is the joint's position. */
TendonMatrix3x4 tendon_model_from_joint(const TendonPose* pose, size_t joint);

/** Writes the clip's pose at `seconds`. `pose` must belong to the clip's skeleton. */
void tendon_sample(const TendonAsset* asset, size_t clip, float seconds, TendonWrap wrap,
                   TendonPose* pose);
/** Mixes two poses: `from` at weight 0, `to` at weight 1. `result` may be one of them. */
void tendon_blend(const TendonPose* from, const TendonPose* to, float weight, TendonPose* result);
/** Blends towards `layer` on part of the body. `mask` is one of the asset's, or TENDON_NONE for the
 * whole. */
void tendon_overlay(const TendonPose* base, const TendonPose* layer, float weight,
                    const TendonAsset* asset, size_t mask, TendonPose* result);
/** Applies `difference`, a sample of an additive clip, to `base`. It is masked as in
 * tendon_overlay(). */
void tendon_add(const TendonPose* base, const TendonPose* difference, float weight,
                const TendonAsset* asset, size_t mask, TendonPose* result);

/** @} */

/** @name Skinning
 * @{ */

/** How many matrices tendon_build_palette() writes. 0 for a blob of clips alone. */
size_t tendon_palette_size(const TendonAsset* asset);
/** Writes the matrices that move the vertices, inverse bind included: upload them as they are.
 * `capacity` counts matrices, and must be at least tendon_palette_size(). `world_from_model` may be
 * NULL. */
void tendon_build_palette(const TendonPose* pose, const TendonAsset* asset,
                          TendonMatrix3x4* palette, size_t capacity,
                          const TendonMatrix3x4* world_from_model);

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
void tendon_skin_vertices(const TendonAsset* asset, size_t mesh, const TendonMatrix3x4* palette,
                          size_t palette_size, const TendonSkinOutput* output);

/** @} */

/** @name The Animator
 * @{ */

/** How the clips carry the character, in its own space at the start of the move. */
typedef struct TendonRootMotion {
  float translation[3];
  float yaw; /**< Radians about the up axis. */
} TendonRootMotion;

/** Is told of an event, such as a footstep, and of its time within its clip. */
typedef void (*TendonEventHandler)(void* context, const char* name, float seconds);

/** A state for one character, with each layer in its first state. NULL if the asset has no
 * animator. */
TendonAnimator* tendon_animator_create(const TendonAsset* asset);
/** Frees the state. Does nothing for NULL. */
void tendon_animator_destroy(TendonAnimator* animator);
/** The parameter of that name, or TENDON_NONE. A search: keep the index. */
size_t tendon_animator_find_parameter(const TendonAnimator* animator, const char* name);
/** Sets a parameter. A switch is 0 or 1. A trigger is set to 1, and goes back to 0 in the next
 * tendon_animator_advance(). A NaN is misuse. */
void tendon_animator_set(TendonAnimator* animator, size_t parameter, float value);
/** The name of the state that the layer is in, or is fading to. Layer 0 is at the bottom. */
const char* tendon_animator_current_state(const TendonAnimator* animator, size_t layer);
/** Takes at most one transition in each layer, and moves time on by `seconds`, which must not be
 * negative. `on_event` may be NULL; it is passed `context`. */
TendonRootMotion tendon_animator_advance(TendonAnimator* animator, float seconds,
                                         TendonEventHandler on_event, void* context);
/** Writes the pose that the state shows. */
void tendon_animator_sample(TendonAnimator* animator, TendonPose* pose);
/** The state's own bytes, to be copied for a save or a rollback. Sets `size` to their number. */
const void* tendon_animator_bytes(const TendonAnimator* animator, size_t* size);
/** Goes back to a copy of those bytes. False, with nothing changed, if they are not a state of this
 * animator. */
bool tendon_animator_restore(TendonAnimator* animator, const void* bytes, size_t size);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
