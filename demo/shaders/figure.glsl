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
uniform samplerBuffer skinned;  // From tendon_skin.glsl: four texels for each instance's vertices.
uniform int vertex_count;
uniform mat4 world_from_model;

out vec3 world_position;
out vec3 world_normal;
centroid out vec2 texture_uv;  // Or multisampling would reach past the edges of an atlas.
out vec4 tint;
flat out vec2 hue_turn;

vec4 tendon_palette_row(int index) {
  return texelFetch(palettes, int(character) * palette_size * 3 + index);
}

// SKIN is tendon_linear or tendon_dual_quaternion. It is not defined if the compute shader or the
// CPU has done the work.
void skin_vertex(out vec3 skinned_position, out vec3 skinned_normal) {
#if defined(COMPUTED)
  int first = 4 * (gl_InstanceID * vertex_count + gl_VertexID);
  skinned_position = texelFetch(skinned, first).xyz;
  skinned_normal = texelFetch(skinned, first + 1).xyz;
#elif defined(SKIN)
#ifdef EXTRA_INFLUENCES
  mat3x4 skin = SKIN(entries, weights, extra_entries, extra_weights);
#else
  mat3x4 skin = SKIN(entries, weights);
#endif
  skinned_position = tendon_position(skin, position);
  skinned_normal = tendon_normal(skin, normal);
#else
  skinned_position = position;
  skinned_normal = normal;
#endif
}

void main() {
  vec3 skinned_position;
  vec3 skinned_normal;
  skin_vertex(skinned_position, skinned_normal);
  world_position = vec3(world_from_model * vec4(skinned_position, 1.0));
  world_normal = tendon_unit(mat3(world_from_model) * skinned_normal);
  texture_uv = uv;
  tint = color;
  float golden_turns = 2.39996 * float(character % 89u);
  hue_turn = vec2(cos(golden_turns), sin(golden_turns));
  gl_Position = project(world_position);
}

#else
uniform sampler2D albedo;
uniform vec4 base_color;
uniform vec2 alphas_drawn;  // From x, and up to but not including y.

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

// Only a material that uses its alpha can discard, since that keeps a GPU from testing depth early.
vec4 surface_color() {
  vec4 texel = texture(albedo, texture_uv);
#ifdef USES_ALPHA
  vec4 color = base_color * tint * vec4(texel.rgb / max(texel.a, 1e-4), texel.a);
  if (color.a < alphas_drawn.x || color.a >= alphas_drawn.y) discard;
  return color;
#else
  return vec4((base_color * tint * texel).rgb, 1.0);
#endif
}

void main() {
  vec4 color = surface_color();
#ifndef SHADOW_PASS
  vec3 normal = normalize(world_normal);
  bool from_behind = !gl_FrontFacing && dot(normal, eye - world_position) < 0.0;
  pixel = shade(turn_hue(color.rgb), 1.0, world_position, from_behind ? -normal : normal);
  bool is_blending = alphas_drawn.y <= 1.0;
  if (is_blending) pixel.a = color.a;
#endif
}
#endif
