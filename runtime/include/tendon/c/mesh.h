/** @file
 * What is drawn: meshes, their morph targets, materials and textures. */

#ifndef TENDON_C_MESH_H
#define TENDON_C_MESH_H

#include "tendon/c/base.h"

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

/** How a material reads its texture; see tendon::TextureSampler. The values are OpenGL's and
 * glTF's, such as 10497 for GL_REPEAT. */
typedef struct TendonTextureSampler {
  uint32_t wrap_u;
  uint32_t wrap_v;
  uint32_t mag_filter;
  uint32_t min_filter;
} TendonTextureSampler;

/** An image file in the blob, for the engine to decode. */
typedef struct TendonEncodedTexture {
  const char* media_type; /**< Such as "image/png". */
  const uint8_t* bytes;
  size_t size;
} TendonEncodedTexture;

/** How many meshes the asset holds. One palette serves them all. */
TENDON_API size_t tendon_mesh_count(const TendonAsset* asset);
/** The mesh as it was modelled, ready to upload. Nothing is copied. */
TENDON_API TendonMesh tendon_mesh(const TendonAsset* asset, size_t mesh);
/** What TendonMesh has no room for. Nothing is copied. */
TENDON_API TendonMeshExtras tendon_mesh_extras(const TendonAsset* asset, size_t mesh);
/** How the mesh's material reads its texture. */
TENDON_API TendonTextureSampler tendon_mesh_sampler(const TendonAsset* asset, size_t mesh);
/** How many textures the meshes share. */
TENDON_API size_t tendon_texture_count(const TendonAsset* asset);
/** The image that TendonMesh::texture names. Nothing is copied. */
TENDON_API TendonTexture tendon_texture(const TendonAsset* asset, size_t texture);
/** The file of a texture that was imported with `--textures encoded`. For any other, both pointers
 * are NULL. */
TENDON_API TendonEncodedTexture tendon_encoded_texture(const TendonAsset* asset, size_t texture);

/** A change of shape, such as a smile: offsets for some of a mesh's vertices, as pointers into the
 * blob. They apply before skinning. */
typedef struct TendonMorph {
  size_t channel; /**< Says how far on the target is; see tendon_morph_weight(). */
  float peak;     /**< The channel's value at which it is fully on. */
  size_t count;   /**< Of the vertices that it moves. */
  const uint32_t* vertices;
  const float* position_offsets; /**< 3 for each of those. */
  const float* normal_offsets;   /**< Likewise. */
} TendonMorph;

/** How many morph targets the mesh has. */
TENDON_API size_t tendon_morph_count(const TendonAsset* asset, size_t mesh);
/** One of them. Nothing is copied. */
TENDON_API TendonMorph tendon_morph(const TendonAsset* asset, size_t mesh, size_t morph);
/** How far on a morph target is in this pose. Accounts for in-betweens. */
TENDON_API float tendon_morph_weight(const TendonAsset* asset, size_t mesh, size_t morph,
                                     const TendonPose* pose);
/** Writes the mesh's vertices with the pose's morph targets applied, 3 floats for each. `capacity`
 * counts vertices. `normals` may be NULL. */
TENDON_API bool tendon_apply_morphs(const TendonAsset* asset, size_t mesh, const TendonPose* pose,
                                    float* positions, float* normals, size_t capacity);

#endif
