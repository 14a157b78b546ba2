// Skinned meshes. The palettes of all characters lie one after another in one buffer.
#include "frame.glsl"

#ifdef VERTEX
#include "tendon.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec4 color;
layout(location = 4) in uvec4 entries;
layout(location = 5) in vec4 weights;
layout(location = 6) in uvec4 extra_entries;
layout(location = 7) in vec4 extra_weights;
layout(location = 8) in uint character;  // One for each instance.

uniform samplerBuffer palettes;
uniform int palette_size;
uniform mat4 world_from_model;

out vec3 world_position;
out vec3 world_normal;
centroid out vec2 texture_uv;  // Or multisampling would reach past the edges of an atlas.
out vec4 tint;
flat out vec2 hue_turn;

vec4 tendon_palette_row(int index) {
  return texelFetch(palettes, int(character) * palette_size * 3 + index);
}

void main() {
  // SKIN is tendon_linear or tendon_dual_quaternion. It is not defined if the CPU has done the work.
#if !defined(SKIN)
  mat3x4 skin = mat3x4(1.0);
#elif defined(EXTRA_INFLUENCES)
  mat3x4 skin = SKIN(entries, weights, extra_entries, extra_weights);
#else
  mat3x4 skin = SKIN(entries, weights);
#endif
  world_position = vec3(world_from_model * vec4(tendon_position(skin, position), 1.0));
  world_normal = tendon_unit(mat3(world_from_model) * tendon_normal(skin, normal));
  texture_uv = uv;
  tint = color;
  float golden_turns = 2.39996 * float(character % 89u);
  hue_turn = vec2(cos(golden_turns), sin(golden_turns));
  gl_Position = project(world_position);
}

#elif defined(SHADOW_PASS)
void main() {}

#else
uniform sampler2D albedo;
uniform vec4 base_color;

in vec3 world_position;
in vec3 world_normal;
centroid in vec2 texture_uv;
in vec4 tint;
flat in vec2 hue_turn;

// Turning about the axis of greys gives each member of a crowd its own colours.
vec3 turn_hue(vec3 color) {
  const vec3 kGrey = vec3(0.57735);
  vec3 grey = kGrey * dot(kGrey, color);
  return max(mix(grey, color, hue_turn.x) + cross(kGrey, color) * hue_turn.y, 0.0);
}

void main() {
  // Alpha is ignored: games keep gloss or team colours in it as often as opacity.
  vec3 color = turn_hue((base_color * tint * texture(albedo, texture_uv)).rgb);
  vec3 normal = normalize(world_normal);
  bool from_behind = !gl_FrontFacing && dot(normal, eye - world_position) < 0.0;
  pixel = shade(color, 1.0, world_position, from_behind ? -normal : normal);
}
#endif
