// A chequered floor with a line at every metre.
#include "frame.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
uniform vec3 tile_centre;
out vec3 world_position;
out vec3 world_normal;

void main() {
  world_position = tile_centre + position;
  world_normal = normal;
  gl_Position = project(world_position);
}
#else
in vec3 world_position;
in vec3 world_normal;

void main() {
  vec2 place = world_position.xz;
  vec2 blur = fwidth(place) + 1e-6;
  vec2 from_line = abs(fract(place - 0.5) - 0.5);
  // Lines thinner than a pixel grow fainter instead, and the squares fade to their mean.
  vec2 lines = clamp((0.008 - from_line) / blur + 0.5, vec2(0.0), min(0.016 / blur, 1.0));
  vec2 squares = clamp((abs(fract(0.5 * place - 0.25) - 0.5) - 0.25) * 4.0 / blur, -1.0, 1.0);
  float tone = 1.0 + 0.05 * squares.x * squares.y + 0.55 * max(lines.x, lines.y);
  pixel = shade(tone * vec3(0.14, 0.165, 0.21), 0.0, world_position, normalize(world_normal));
}
#endif
