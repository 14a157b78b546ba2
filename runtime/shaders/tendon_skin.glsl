// A compute shader that morphs and skins one mesh for many characters, for GLSL 4.30 or ES 3.10 and
// later. It matches apply_morphs() and then skin_vertices(). Put it after tendon.glsl.
//
// Dispatch (vertex_count + 63) / 64 by character_count groups, once in a frame. Each vertex keeps
// the position that it replaces as `previous`. Fill a character's vertices with zeros before its
// first frame and after a teleport: it then has no history, and `previous` is the new position.

layout(local_size_x = 64) in;

struct TendonVertex {
  vec4 position;  // w is 1.
  vec4 normal;    // w is 0.
  vec4 tangent;   // w is the sign of the bitangent.
  vec4 previous;  // w is 1.
};

// From write_gpu_mesh().
layout(std430, binding = 0) readonly buffer TendonMesh { uint tendon_mesh[]; };
// These three have each character's palette, morph_weight() of each target, and vertices in turn.
layout(std430, binding = 1) readonly buffer TendonPalettes { vec4 tendon_palettes[]; };
layout(std430, binding = 2) readonly buffer TendonMorphWeights { float tendon_morph_weights[]; };
layout(std430, binding = 3) buffer TendonVertices { TendonVertex tendon_vertices[]; };

// The first three say where the first character starts in those buffers.
layout(std140, binding = 4) uniform TendonDispatch {
  uint tendon_first_entry;
  uint tendon_first_morph_weight;
  uint tendon_first_vertex;
  uint tendon_dual_quaternions;  // 1 if the palettes hold those, and 0 if they hold matrices.
};

// The mesh's first words: counts, and where each array starts. 0 is an array that it lacks.
const uint kTendonVertexCount = 0u;
const uint kTendonPaletteSize = 1u;
const uint kTendonMorphCount = 2u;
const uint kTendonPositions = 3u;
const uint kTendonNormals = 4u;
const uint kTendonTangents = 5u;
const uint kTendonEntries = 6u;
const uint kTendonWeights = 7u;
const uint kTendonExtraEntries = 8u;
const uint kTendonExtraWeights = 9u;
const uint kTendonMorphStarts = 10u;

// A morph offset is the target's index, then a vec3 for the position and one for the normal.
const uint kTendonMorphOffsetWords = 7u;

uint tendon_palette_start;  // The first entry of this thread's character.

vec4 tendon_palette_row(int index) {
  return tendon_palettes[tendon_palette_start * 3u + uint(index)];
}

vec3 tendon_read_vec3(uint at) {
  return uintBitsToFloat(uvec3(tendon_mesh[at], tendon_mesh[at + 1u], tendon_mesh[at + 2u]));
}

uvec4 tendon_read_shorts(uint field, uint vertex) {
  uint at = tendon_mesh[field] + 2u * vertex;
  uvec2 pairs = uvec2(tendon_mesh[at], tendon_mesh[at + 1u]);
  return (pairs.xxyy >> uvec4(0u, 16u, 0u, 16u)) & 0xFFFFu;
}

void tendon_add_morphs(uint vertex, uint character, inout vec3 position, inout vec3 normal) {
  uint first_weight = tendon_first_morph_weight + character * tendon_mesh[kTendonMorphCount];
  uint start = tendon_mesh[kTendonMorphStarts] + vertex;
  uint end = tendon_mesh[start + 1u];
  for (uint at = tendon_mesh[start]; at < end; at += kTendonMorphOffsetWords) {
    float weight = tendon_morph_weights[first_weight + tendon_mesh[at]];
    if (weight != 0.0) {
      position += tendon_read_vec3(at + 1u) * weight;
      normal += tendon_read_vec3(at + 4u) * weight;
    }
  }
}

mat3x4 tendon_blend_influences(uint vertex) {
  uvec4 entries = tendon_read_shorts(kTendonEntries, vertex);
  vec4 weights = vec4(tendon_read_shorts(kTendonWeights, vertex)) / 65535.0;
  if (tendon_mesh[kTendonExtraEntries] == 0u) {
    if (tendon_dual_quaternions != 0u) return tendon_dual_quaternion(entries, weights);
    return tendon_linear(entries, weights);
  }
  uvec4 extra_entries = tendon_read_shorts(kTendonExtraEntries, vertex);
  vec4 extra_weights = vec4(tendon_read_shorts(kTendonExtraWeights, vertex)) / 65535.0;
  if (tendon_dual_quaternions != 0u) {
    return tendon_dual_quaternion(entries, weights, extra_entries, extra_weights);
  }
  return tendon_linear(entries, weights, extra_entries, extra_weights);
}

void main() {
  uint vertex = gl_GlobalInvocationID.x;
  uint character = gl_GlobalInvocationID.y;
  uint vertex_count = tendon_mesh[kTendonVertexCount];
  if (vertex >= vertex_count) return;
  tendon_palette_start = tendon_first_entry + character * tendon_mesh[kTendonPaletteSize];

  vec3 position = tendon_read_vec3(tendon_mesh[kTendonPositions] + 3u * vertex);
  vec3 normal = tendon_read_vec3(tendon_mesh[kTendonNormals] + 3u * vertex);
  uint at = tendon_mesh[kTendonTangents] + 4u * vertex;
  vec4 tangent = vec4(tendon_read_vec3(at), uintBitsToFloat(tendon_mesh[at + 3u]));
  if (tendon_mesh[kTendonMorphCount] != 0u) tendon_add_morphs(vertex, character, position, normal);

  mat3x4 skin = tendon_blend_influences(vertex);
  uint index = tendon_first_vertex + character * vertex_count + vertex;
  vec4 last = tendon_vertices[index].position;
  vec4 now = vec4(tendon_position(skin, position), 1.0);
  tendon_vertices[index] = TendonVertex(now, vec4(tendon_normal(skin, normal), 0.0),
                                        tendon_tangent(skin, tangent), last.w == 0.0 ? now : last);
}
