// Flat-coloured shapes that are already in world space.
#include "frame.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 color;
out vec3 world_normal;
out vec3 tint;

void main() {
  world_normal = normalize(normal);
  tint = color;
  gl_Position = project(position);
}
#else
in vec3 world_normal;
in vec3 tint;

// Unshadowed, as these are often seen through a mesh.
void main() { pixel = vec4(tint * (0.62 + 0.42 * dot(world_normal, to_sun)), 1.0); }
#endif
