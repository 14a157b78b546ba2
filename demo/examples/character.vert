// Follows tendon.glsl, which has the functions that start with `tendon_`.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec4 color;
layout(location = 4) in uvec4 entries;  // Which of the palette's matrices move this vertex,
layout(location = 5) in vec4 weights;   // and how much.
layout(location = 6) in uvec4 extra_entries;
layout(location = 7) in vec4 extra_weights;

uniform samplerBuffer palette;
uniform mat4 view_from_world;
uniform mat4 clip_from_view;
uniform vec4 base_color;
uniform bool has_colors;

out vec3 view_normal;
out vec2 surface_uv;
out vec3 tint;

// tendon.glsl leaves it to us where the palette is kept.
vec4 tendon_palette_row(int index) { return texelFetch(palette, index); }

void main() {
  mat3x4 skin = tendon_linear(entries, weights, extra_entries, extra_weights);
  gl_Position = clip_from_view * view_from_world * vec4(tendon_position(skin, position), 1.0);
  view_normal = mat3(view_from_world) * tendon_normal(skin, normal);
  surface_uv = uv;
  tint = base_color.rgb * (has_colors ? color.rgb : vec3(1.0));
}
