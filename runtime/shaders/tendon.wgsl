// Skinning with Tendon's palette, for WGSL. It matches skin_vertices() on the CPU.
//
// Join this text to a vertex shader and define tendon_palette_row() to read wherever you put the
// palette. An entry is three vec4f, whether it is a Matrix3x4 or a DualQuaternion:
//
//   @group(0) @binding(0) var<storage> palette: array<vec4f>;
//   fn tendon_palette_row(index: i32) -> vec4f { return palette[index]; }
//
//   let skin = tendon_linear(entries, weights);
//   let skinned_position = tendon_position(skin, position);
//   let skinned_normal = tendon_normal(skin, normal);
//
// `entries` is Influences::entries as "uint16x4", and `weights` is Influences::weights as
// "unorm16x4". The functions whose names end in 8 also take Mesh::extra_influences().

// Each WGSL column holds one row, so points multiply from the left.
fn tendon_entry(entry: u32) -> mat3x4f {
  let first = i32(entry) * 3;
  return mat3x4f(tendon_palette_row(first), tendon_palette_row(first + 1),
                 tendon_palette_row(first + 2));
}

fn tendon_linear(entries: vec4u, weights: vec4f) -> mat3x4f {
  return tendon_entry(entries.x) * weights.x + tendon_entry(entries.y) * weights.y +
         tendon_entry(entries.z) * weights.z + tendon_entry(entries.w) * weights.w;
}

fn tendon_linear8(entries: vec4u, weights: vec4f, extra_entries: vec4u,
                  extra_weights: vec4f) -> mat3x4f {
  var skin = tendon_linear(entries, weights);
  if (extra_weights.x > 0.0) { skin += tendon_linear(extra_entries, extra_weights); }
  return skin;
}

// Each dual quaternion joins the sum from the hemisphere of the vertex's heaviest.
fn tendon_sum_dual_quaternions(heaviest: u32, entries: vec4u, weights: vec4f) -> mat3x4f {
  let pivot = tendon_palette_row(i32(heaviest) * 3);
  var sum = mat3x4f();
  for (var i = 0; i < 4; i++) {
    let entry = tendon_entry(entries[i]) * weights[i];
    let side = select(1.0, -1.0, dot(pivot, entry[0]) < 0.0);
    sum += mat3x4f(entry[0] * side, entry[1] * side, entry[2]);
  }
  return sum;
}

fn tendon_dual_quaternion_matrix(sum: mat3x4f) -> mat3x4f {
  let q = sum[0];
  let d = sum[1];
  let s = q * (2.0 / max(dot(q, q), 1e-30));
  let t = s.w * d.xyz - d.w * s.xyz + cross(s.xyz, d.xyz);
  let x = vec3f(1.0 - s.y * q.y - s.z * q.z, s.x * q.y - s.w * q.z, s.x * q.z + s.w * q.y);
  let y = vec3f(s.x * q.y + s.w * q.z, 1.0 - s.x * q.x - s.z * q.z, s.y * q.z - s.w * q.x);
  let z = vec3f(s.x * q.z - s.w * q.y, s.y * q.z + s.w * q.x, 1.0 - s.x * q.x - s.y * q.y);
  let scale = sum[2].xyz;
  return mat3x4f(vec4f(x * scale, t.x), vec4f(y * scale, t.y), vec4f(z * scale, t.z));
}

fn tendon_dual_quaternion(entries: vec4u, weights: vec4f) -> mat3x4f {
  return tendon_dual_quaternion_matrix(tendon_sum_dual_quaternions(entries.x, entries, weights));
}

fn tendon_dual_quaternion8(entries: vec4u, weights: vec4f, extra_entries: vec4u,
                           extra_weights: vec4f) -> mat3x4f {
  var sum = tendon_sum_dual_quaternions(entries.x, entries, weights);
  if (extra_weights.x > 0.0) {
    sum += tendon_sum_dual_quaternions(entries.x, extra_entries, extra_weights);
  }
  return tendon_dual_quaternion_matrix(sum);
}

fn tendon_unit(v: vec3f) -> vec3f { return v * inverseSqrt(max(dot(v, v), 1e-36)); }

// -1 if the matrix mirrors.
fn tendon_handedness(skin: mat3x4f) -> f32 {
  return select(1.0, -1.0, dot(skin[0].xyz, cross(skin[1].xyz, skin[2].xyz)) < 0.0);
}

fn tendon_position(skin: mat3x4f, position: vec3f) -> vec3f { return vec4f(position, 1.0) * skin; }

// Cofactors keep a normal perpendicular to its surface under non-uniform scale.
fn tendon_normal(skin: mat3x4f, normal: vec3f) -> vec3f {
  let x = skin[0].xyz;
  let y = skin[1].xyz;
  let z = skin[2].xyz;
  let turned = normal * mat3x3f(cross(y, z), cross(z, x), cross(x, y));
  return tendon_unit(turned) * tendon_handedness(skin);
}

fn tendon_tangent(skin: mat3x4f, tangent: vec4f) -> vec4f {
  return vec4f(tendon_unit(vec4f(tangent.xyz, 0.0) * skin), tangent.w * tendon_handedness(skin));
}
