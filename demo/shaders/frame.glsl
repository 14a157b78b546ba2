// What every program shares: the camera, the light and the sky. Colours are linear.

layout(std140) uniform Frame {
  mat4 clip_from_world;
  mat4 shadow_from_world;
  vec3 eye;
  float shadow_texel;
  vec3 focus;
  float horizon;
  vec3 to_sun;
};

vec4 project(vec3 world_position) {
#ifdef SHADOW_PASS
  return shadow_from_world * vec4(world_position, 1.0);
#else
  return clip_from_world * vec4(world_position, 1.0);
#endif
}

#ifdef FRAGMENT
uniform sampler2DShadow shadow_map;
out vec4 pixel;

const vec3 kSun = vec3(1.0, 0.92, 0.80) * 0.85;
const vec3 kHaze = vec3(0.30, 0.38, 0.50);
const vec3 kZenith = vec3(0.07, 0.12, 0.24);

// 1 in full sun and 0 in full shadow. Shadows fade out toward the edge of the map.
float sunlight(vec3 position, vec3 normal) {
  vec3 p = (shadow_from_world * vec4(position + 2.5 * shadow_texel * normal, 1.0)).xyz;
  float outside = smoothstep(0.85, 1.0, max(abs(p.x), max(abs(p.y), abs(p.z))));
  p = 0.5 * p + vec3(0.5, 0.5, 0.4997);
  vec2 d = vec2(1.0, 0.4) / vec2(textureSize(shadow_map, 0));
  float lit = texture(shadow_map, p + vec3(d.x, d.y, 0.0)) +
              texture(shadow_map, p + vec3(-d.y, d.x, 0.0)) +
              texture(shadow_map, p + vec3(-d.x, -d.y, 0.0)) +
              texture(shadow_map, p + vec3(d.y, -d.x, 0.0));
  return max(0.25 * lit, outside);
}

vec4 shade(vec3 color, float gloss, vec3 position, vec3 normal) {
  vec3 to_eye = normalize(eye - position);
  float sun = max(dot(normal, to_sun), 0.0) * sunlight(position, normal);
  float facing = clamp(dot(normal, to_eye), 0.0, 1.0);
  vec3 ambient = mix(vec3(0.10, 0.10, 0.12), vec3(0.24, 0.29, 0.38), 0.5 + 0.5 * normal.y);
  float highlight = pow(max(dot(normal, normalize(to_sun + to_eye)), 0.0), 60.0);
  vec3 shine = 0.3 * highlight * sun * kSun + 0.4 * pow(1.0 - facing, 4.0) * kHaze;
  vec3 lit = color * (ambient + sun * kSun + 0.14 * facing * gloss) + gloss * shine;
  float fog = smoothstep(0.1, 1.0, distance(position.xz, focus.xz) / horizon);
  return vec4(mix(lit, kHaze, fog), 1.0);
}
#endif
