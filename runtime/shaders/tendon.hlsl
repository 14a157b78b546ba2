// Skinning with Tendon's palette, for HLSL Shader Model 5 and later. It matches skin_vertices() on
// the CPU.
//
// Include this text in a vertex shader and define tendon_palette_row() to read wherever you put the
// palette. An entry is three float4, whether it is a Matrix3x4 or a DualQuaternion:
//
//   StructuredBuffer<float4> palette;
//   float4 tendon_palette_row(int index) { return palette[index]; }
//
//   float3x4 skin = tendon_linear(entries, weights);
//   float3 skinned_position = tendon_position(skin, position);
//   float3 skinned_normal = tendon_normal(skin, normal);
//
// `entries` is Influences::entries as R16G16B16A16_UINT, and `weights` is Influences::weights as
// R16G16B16A16_UNORM. The overloads with four arguments also take Mesh::extra_influences().

float4 tendon_palette_row(int index);

// No matrix is read from a buffer, so how you pack matrices makes no difference.
float3x4 tendon_entry(uint entry) {
  int first = int(entry) * 3;
  return float3x4(tendon_palette_row(first), tendon_palette_row(first + 1),
                  tendon_palette_row(first + 2));
}

float3x4 tendon_linear(uint4 entries, float4 weights) {
  return tendon_entry(entries.x) * weights.x + tendon_entry(entries.y) * weights.y +
         tendon_entry(entries.z) * weights.z + tendon_entry(entries.w) * weights.w;
}

float3x4 tendon_linear(uint4 entries, float4 weights, uint4 extra_entries, float4 extra_weights) {
  float3x4 skin = tendon_linear(entries, weights);
  if (extra_weights.x > 0.0) skin += tendon_linear(extra_entries, extra_weights);
  return skin;
}

// Each dual quaternion joins the sum from the hemisphere of the vertex's heaviest.
float3x4 tendon_sum_dual_quaternions(uint heaviest, uint4 entries, float4 weights) {
  float4 pivot = tendon_palette_row(int(heaviest) * 3);
  float3x4 sum = (float3x4)0.0;
  [unroll] for (int i = 0; i < 4; ++i) {
    float3x4 entry = tendon_entry(entries[i]) * weights[i];
    float side = dot(pivot, entry[0]) < 0.0 ? -1.0 : 1.0;
    sum += float3x4(entry[0] * side, entry[1] * side, entry[2]);
  }
  return sum;
}

float3x4 tendon_dual_quaternion_matrix(float3x4 sum) {
  float4 q = sum[0];
  float4 d = sum[1];
  float4 s = q * (2.0 / max(dot(q, q), 1e-30));
  float3 t = s.w * d.xyz - d.w * s.xyz + cross(s.xyz, d.xyz);
  float3 x = float3(1.0 - s.y * q.y - s.z * q.z, s.x * q.y - s.w * q.z, s.x * q.z + s.w * q.y);
  float3 y = float3(s.x * q.y + s.w * q.z, 1.0 - s.x * q.x - s.z * q.z, s.y * q.z - s.w * q.x);
  float3 z = float3(s.x * q.z - s.w * q.y, s.y * q.z + s.w * q.x, 1.0 - s.x * q.x - s.y * q.y);
  float3 scale = sum[2].xyz;
  return float3x4(float4(x * scale, t.x), float4(y * scale, t.y), float4(z * scale, t.z));
}

float3x4 tendon_dual_quaternion(uint4 entries, float4 weights) {
  return tendon_dual_quaternion_matrix(tendon_sum_dual_quaternions(entries.x, entries, weights));
}

float3x4 tendon_dual_quaternion(uint4 entries, float4 weights, uint4 extra_entries,
                                float4 extra_weights) {
  float3x4 sum = tendon_sum_dual_quaternions(entries.x, entries, weights);
  if (extra_weights.x > 0.0) {
    sum += tendon_sum_dual_quaternions(entries.x, extra_entries, extra_weights);
  }
  return tendon_dual_quaternion_matrix(sum);
}

float3 tendon_unit(float3 v) { return v * rsqrt(max(dot(v, v), 1e-36)); }

// -1 if the matrix mirrors.
float tendon_handedness(float3x4 skin) {
  return dot(skin[0].xyz, cross(skin[1].xyz, skin[2].xyz)) < 0.0 ? -1.0 : 1.0;
}

float3 tendon_position(float3x4 skin, float3 position) { return mul(skin, float4(position, 1.0)); }

// Cofactors keep a normal perpendicular to its surface under non-uniform scale.
float3 tendon_normal(float3x4 skin, float3 normal) {
  float3 x = skin[0].xyz;
  float3 y = skin[1].xyz;
  float3 z = skin[2].xyz;
  float3 turned = mul(float3x3(cross(y, z), cross(z, x), cross(x, y)), normal);
  return tendon_unit(turned) * tendon_handedness(skin);
}

float4 tendon_tangent(float3x4 skin, float4 tangent) {
  float3 turned = mul(skin, float4(tangent.xyz, 0.0));
  return float4(tendon_unit(turned), tangent.w * tendon_handedness(skin));
}
