// A compute shader that morphs and skins one mesh for many characters, for HLSL Shader Model 5 and
// later. It matches apply_morphs() and then skin_vertices(). Put it after tendon.hlsl. Its entry
// point is tendon_skin.
//
// Dispatch (vertex_count + 63) / 64 by character_count groups, once in a frame. Each vertex keeps
// the position that it replaces as `previous`. Fill a character's vertices with zeros before its
// first frame and after a teleport: it then has no history, and `previous` is the new position.

// From write_gpu_mesh().
ByteAddressBuffer tendon_mesh : register(t0);
// These three have each character's palette, morph_weight() of each target, and vertices in turn.
// The last is raw, since Direct3D 11 takes no structured buffer as a vertex buffer.
StructuredBuffer<float4> tendon_palettes : register(t1);
StructuredBuffer<float> tendon_morph_weights : register(t2);
RWByteAddressBuffer tendon_vertices : register(u3);

// The first three say where the first character starts in those buffers.
cbuffer TendonDispatch : register(b4) {
  uint tendon_first_entry;
  uint tendon_first_morph_weight;
  uint tendon_first_vertex;
  uint tendon_dual_quaternions;  // 1 if the palettes hold those, and 0 if they hold matrices.
};

// A skinned vertex is four float4, at these bytes.
static const uint kTendonPositionByte = 0;   // w is 1.
static const uint kTendonNormalByte = 16;    // w is 0.
static const uint kTendonTangentByte = 32;   // w is the sign of the bitangent.
static const uint kTendonPreviousByte = 48;  // w is 1.
static const uint kTendonVertexBytes = 64;

// The mesh's first words: counts, and where each array starts. 0 is an array that it lacks.
static const uint kTendonVertexCount = 0;
static const uint kTendonPaletteSize = 1;
static const uint kTendonMorphCount = 2;
static const uint kTendonPositions = 3;
static const uint kTendonNormals = 4;
static const uint kTendonTangents = 5;
static const uint kTendonEntries = 6;
static const uint kTendonWeights = 7;
static const uint kTendonExtraEntries = 8;
static const uint kTendonExtraWeights = 9;
static const uint kTendonMorphStarts = 10;

// A morph offset is the target's index, then a float3 for the position and one for the normal.
static const uint kTendonMorphOffsetWords = 7;

static uint tendon_palette_start;  // The first entry of this thread's character.

float4 tendon_palette_row(int index) {
  return tendon_palettes[tendon_palette_start * 3 + uint(index)];
}

uint tendon_word(uint at) { return tendon_mesh.Load(4 * at); }

float3 tendon_read_float3(uint at) { return asfloat(tendon_mesh.Load3(4 * at)); }

uint4 tendon_read_shorts(uint field, uint vertex) {
  uint2 pairs = tendon_mesh.Load2(4 * (tendon_word(field) + 2 * vertex));
  return (pairs.xxyy >> uint4(0, 16, 0, 16)) & 0xFFFFu;
}

void tendon_add_morphs(uint vertex, uint character, inout float3 position, inout float3 normal) {
  uint first_weight = tendon_first_morph_weight + character * tendon_word(kTendonMorphCount);
  uint start = tendon_word(kTendonMorphStarts) + vertex;
  uint end = tendon_word(start + 1);
  [loop] for (uint at = tendon_word(start); at < end; at += kTendonMorphOffsetWords) {
    float weight = tendon_morph_weights[first_weight + tendon_word(at)];
    if (weight != 0.0) {
      position += tendon_read_float3(at + 1) * weight;
      normal += tendon_read_float3(at + 4) * weight;
    }
  }
}

// It has one return, since FXC warns of more in a function that branches.
float3x4 tendon_blend_influences(uint vertex) {
  uint4 entries = tendon_read_shorts(kTendonEntries, vertex);
  float4 weights = float4(tendon_read_shorts(kTendonWeights, vertex)) / 65535.0;
  float3x4 skin;
  if (tendon_word(kTendonExtraEntries) != 0) {
    uint4 extra_entries = tendon_read_shorts(kTendonExtraEntries, vertex);
    float4 extra_weights = float4(tendon_read_shorts(kTendonExtraWeights, vertex)) / 65535.0;
    if (tendon_dual_quaternions != 0) {
      skin = tendon_dual_quaternion(entries, weights, extra_entries, extra_weights);
    } else {
      skin = tendon_linear(entries, weights, extra_entries, extra_weights);
    }
  } else if (tendon_dual_quaternions != 0) {
    skin = tendon_dual_quaternion(entries, weights);
  } else {
    skin = tendon_linear(entries, weights);
  }
  return skin;
}

[numthreads(64, 1, 1)]
void tendon_skin(uint3 thread : SV_DispatchThreadID) {
  uint vertex = thread.x;
  uint character = thread.y;
  uint vertex_count = tendon_word(kTendonVertexCount);
  if (vertex >= vertex_count) return;
  tendon_palette_start = tendon_first_entry + character * tendon_word(kTendonPaletteSize);

  float3 position = tendon_read_float3(tendon_word(kTendonPositions) + 3 * vertex);
  float3 normal = tendon_read_float3(tendon_word(kTendonNormals) + 3 * vertex);
  float4 tangent = asfloat(tendon_mesh.Load4(4 * (tendon_word(kTendonTangents) + 4 * vertex)));
  if (tendon_word(kTendonMorphCount) != 0) tendon_add_morphs(vertex, character, position, normal);

  float3x4 skin = tendon_blend_influences(vertex);
  uint at = (tendon_first_vertex + character * vertex_count + vertex) * kTendonVertexBytes;
  float4 last = asfloat(tendon_vertices.Load4(at + kTendonPositionByte));
  float4 now = float4(tendon_position(skin, position), 1.0);
  tendon_vertices.Store4(at + kTendonPositionByte, asuint(now));
  tendon_vertices.Store4(at + kTendonNormalByte, asuint(float4(tendon_normal(skin, normal), 0.0)));
  tendon_vertices.Store4(at + kTendonTangentByte, asuint(tendon_tangent(skin, tangent)));
  tendon_vertices.Store4(at + kTendonPreviousByte, asuint(last.w == 0.0 ? now : last));
}
