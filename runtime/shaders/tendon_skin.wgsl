// A compute shader that morphs and skins one mesh for many characters, for WGSL. It matches
// apply_morphs() and then skin_vertices(). Put it after tendon.wgsl. Its entry point is tendon_skin.
//
// Dispatch (vertex_count + 63) / 64 by character_count groups, once in a frame. Each vertex keeps
// the position that it replaces as `previous`. Fill a character's vertices with zeros before its
// first frame and after a teleport: it then has no history, and `previous` is the new position.

struct TendonVertex {
  position: vec4f,  // w is 1.
  normal: vec4f,    // w is 0.
  tangent: vec4f,   // w is the sign of the bitangent.
  previous: vec4f,  // w is 1.
}

// The first three say where the first character starts in each buffer.
struct TendonDispatch {
  first_entry: u32,
  first_morph_weight: u32,
  first_vertex: u32,
  dual_quaternions: u32,  // 1 if the palettes hold those, and 0 if they hold matrices.
}

// From write_gpu_mesh().
@group(0) @binding(0) var<storage> tendon_mesh: array<u32>;
// These three have each character's palette, morph_weight() of each target, and vertices in turn.
@group(0) @binding(1) var<storage> tendon_palettes: array<vec4f>;
@group(0) @binding(2) var<storage> tendon_morph_weights: array<f32>;
@group(0) @binding(3) var<storage, read_write> tendon_vertices: array<TendonVertex>;

@group(0) @binding(4) var<uniform> tendon_dispatch: TendonDispatch;

// The mesh's first words: counts, and where each array starts. 0 is an array that it lacks.
const kTendonVertexCount = 0u;
const kTendonPaletteSize = 1u;
const kTendonMorphCount = 2u;
const kTendonPositions = 3u;
const kTendonNormals = 4u;
const kTendonTangents = 5u;
const kTendonEntries = 6u;
const kTendonWeights = 7u;
const kTendonExtraEntries = 8u;
const kTendonExtraWeights = 9u;
const kTendonMorphStarts = 10u;

// A morph offset is the target's index, then a vec3f for the position and one for the normal.
const kTendonMorphOffsetWords = 7u;

var<private> tendon_palette_start: u32;  // The first entry of this thread's character.

fn tendon_palette_row(index: i32) -> vec4f {
  return tendon_palettes[tendon_palette_start * 3 + u32(index)];
}

fn tendon_read_vec3(at: u32) -> vec3f {
  return bitcast<vec3f>(vec3u(tendon_mesh[at], tendon_mesh[at + 1], tendon_mesh[at + 2]));
}

fn tendon_read_shorts(field: u32, vertex: u32) -> vec4u {
  let at = tendon_mesh[field] + 2 * vertex;
  let pairs = vec2u(tendon_mesh[at], tendon_mesh[at + 1]);
  return (pairs.xxyy >> vec4u(0, 16, 0, 16)) & vec4u(0xFFFF);
}

fn tendon_add_morphs(vertex: u32, character: u32, position: ptr<function, vec3f>,
                     normal: ptr<function, vec3f>) {
  let first_weight = tendon_dispatch.first_morph_weight + character * tendon_mesh[kTendonMorphCount];
  let start = tendon_mesh[kTendonMorphStarts] + vertex;
  let end = tendon_mesh[start + 1];
  for (var at = tendon_mesh[start]; at < end; at += kTendonMorphOffsetWords) {
    let weight = tendon_morph_weights[first_weight + tendon_mesh[at]];
    if (weight != 0.0) {
      *position += tendon_read_vec3(at + 1) * weight;
      *normal += tendon_read_vec3(at + 4) * weight;
    }
  }
}

fn tendon_blend_influences(vertex: u32) -> mat3x4f {
  let entries = tendon_read_shorts(kTendonEntries, vertex);
  let weights = vec4f(tendon_read_shorts(kTendonWeights, vertex)) / 65535.0;
  if (tendon_mesh[kTendonExtraEntries] == 0) {
    if (tendon_dispatch.dual_quaternions != 0) { return tendon_dual_quaternion(entries, weights); }
    return tendon_linear(entries, weights);
  }
  let extra_entries = tendon_read_shorts(kTendonExtraEntries, vertex);
  let extra_weights = vec4f(tendon_read_shorts(kTendonExtraWeights, vertex)) / 65535.0;
  if (tendon_dispatch.dual_quaternions != 0) {
    return tendon_dual_quaternion8(entries, weights, extra_entries, extra_weights);
  }
  return tendon_linear8(entries, weights, extra_entries, extra_weights);
}

@compute @workgroup_size(64)
fn tendon_skin(@builtin(global_invocation_id) thread: vec3u) {
  let vertex = thread.x;
  let character = thread.y;
  let vertex_count = tendon_mesh[kTendonVertexCount];
  if (vertex >= vertex_count) { return; }
  tendon_palette_start = tendon_dispatch.first_entry + character * tendon_mesh[kTendonPaletteSize];

  var position = tendon_read_vec3(tendon_mesh[kTendonPositions] + 3 * vertex);
  var normal = tendon_read_vec3(tendon_mesh[kTendonNormals] + 3 * vertex);
  let at = tendon_mesh[kTendonTangents] + 4 * vertex;
  let tangent = vec4f(tendon_read_vec3(at), bitcast<f32>(tendon_mesh[at + 3]));
  if (tendon_mesh[kTendonMorphCount] != 0) {
    tendon_add_morphs(vertex, character, &position, &normal);
  }

  let skin = tendon_blend_influences(vertex);
  let index = tendon_dispatch.first_vertex + character * vertex_count + vertex;
  let last = tendon_vertices[index].position;
  let now = vec4f(tendon_position(skin, position), 1.0);
  tendon_vertices[index] = TendonVertex(now, vec4f(tendon_normal(skin, normal), 0.0),
                                        tendon_tangent(skin, tangent),
                                        select(last, now, last.w == 0.0));
}
