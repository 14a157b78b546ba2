// One triangle that covers the screen.
#include "frame.glsl"

#ifdef VERTEX
out vec3 ray;

void main() {
  vec2 corner = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
  vec4 ahead = inverse(clip_from_world) * vec4(corner, 0.9, 1.0);
  ray = ahead.xyz / ahead.w - eye;
  gl_Position = vec4(corner, 1.0, 1.0);
}
#else
in vec3 ray;

void main() { pixel = vec4(mix(kHaze, kZenith, smoothstep(0.0, 0.5, normalize(ray).y)), 1.0); }
#endif
