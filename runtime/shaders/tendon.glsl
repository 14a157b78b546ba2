// Skinning with Tendon's palette, for GLSL 3.30 and later. It matches skin_vertices() on the CPU.
//
// Include this text in a vertex shader and define tendon_palette_row() to read wherever you put the
// palette. An entry is three vec4, whether it is a Matrix3x4 or a DualQuaternion:
//
//   uniform samplerBuffer palette;  // GL_RGBA32F
//   vec4 tendon_palette_row(int index) { return texelFetch(palette, index); }
//
//   mat3x4 skin = tendon_linear(entries, weights);
//   vec3 skinned_position = tendon_position(skin, position);
//   vec3 skinned_normal = tendon_normal(skin, normal);
//
// `entries` is Influences::entries as an integer attribute, and `weights` is Influences::weights as
// a normalised one. The overloads with four arguments also take Mesh::extra_influences().

vec4 tendon_palette_row(int index);

// Each GLSL column holds one row, so points multiply from the left.
mat3x4 tendon_entry(uint entry) {
  int first = int(entry) * 3;
  return mat3x4(tendon_palette_row(first), tendon_palette_row(first + 1),
                tendon_palette_row(first + 2));
}

mat3x4 tendon_linear(uvec4 entries, vec4 weights) {
  return tendon_entry(entries.x) * weights.x + tendon_entry(entries.y) * weights.y +
         tendon_entry(entries.z) * weights.z + tendon_entry(entries.w) * weights.w;
}

mat3x4 tendon_linear(uvec4 entries, vec4 weights, uvec4 extra_entries, vec4 extra_weights) {
  mat3x4 skin = tendon_linear(entries, weights);
  if (extra_weights.x > 0.0) skin += tendon_linear(extra_entries, extra_weights);
  return skin;
}

// Each dual quaternion joins the sum from the hemisphere of the vertex's heaviest.
mat3x4 tendon_sum_dual_quaternions(uint heaviest, uvec4 entries, vec4 weights) {
  vec4 pivot = tendon_palette_row(int(heaviest) * 3);
  mat3x4 sum = mat3x4(0.0);
  for (int i = 0; i < 4; ++i) {
    mat3x4 entry = tendon_entry(entries[i]) * weights[i];
    float side = dot(pivot, entry[0]) < 0.0 ? -1.0 : 1.0;
    sum += mat3x4(entry[0] * side, entry[1] * side, entry[2]);
  }
  return sum;
}

mat3x4 tendon_dual_quaternion_matrix(mat3x4 sum) {
  vec4 q = sum[0];
  vec4 d = sum[1];
  vec4 s = q * (2.0 / max(dot(q, q), 1e-30));
  vec3 t = s.w * d.xyz - d.w * s.xyz + cross(s.xyz, d.xyz);
  vec3 x = vec3(1.0 - s.y * q.y - s.z * q.z, s.x * q.y - s.w * q.z, s.x * q.z + s.w * q.y);
  vec3 y = vec3(s.x * q.y + s.w * q.z, 1.0 - s.x * q.x - s.z * q.z, s.y * q.z - s.w * q.x);
  vec3 z = vec3(s.x * q.z - s.w * q.y, s.y * q.z + s.w * q.x, 1.0 - s.x * q.x - s.y * q.y);
  vec3 scale = sum[2].xyz;
  return mat3x4(x * scale, t.x, y * scale, t.y, z * scale, t.z);
}

mat3x4 tendon_dual_quaternion(uvec4 entries, vec4 weights) {
  return tendon_dual_quaternion_matrix(tendon_sum_dual_quaternions(entries.x, entries, weights));
}

mat3x4 tendon_dual_quaternion(uvec4 entries, vec4 weights, uvec4 extra_entries,
                              vec4 extra_weights) {
  mat3x4 sum = tendon_sum_dual_quaternions(entries.x, entries, weights);
  if (extra_weights.x > 0.0) {
    sum += tendon_sum_dual_quaternions(entries.x, extra_entries, extra_weights);
  }
  return tendon_dual_quaternion_matrix(sum);
}

vec3 tendon_unit(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36)); }

// -1 if the matrix mirrors.
float tendon_handedness(mat3x4 skin) {
  return dot(skin[0].xyz, cross(skin[1].xyz, skin[2].xyz)) < 0.0 ? -1.0 : 1.0;
}

vec3 tendon_position(mat3x4 skin, vec3 position) { return vec4(position, 1.0) * skin; }

// Cofactors keep a normal perpendicular to its surface under non-uniform scale.
vec3 tendon_normal(mat3x4 skin, vec3 normal) {
  vec3 x = skin[0].xyz;
  vec3 y = skin[1].xyz;
  vec3 z = skin[2].xyz;
  vec3 turned = normal * mat3(cross(y, z), cross(z, x), cross(x, y));
  return tendon_unit(turned) * tendon_handedness(skin);
}

vec4 tendon_tangent(mat3x4 skin, vec4 tangent) {
  return vec4(tendon_unit(vec4(tangent.xyz, 0.0) * skin), tangent.w * tendon_handedness(skin));
}
