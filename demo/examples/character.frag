uniform sampler2D image;
uniform bool has_texture;

in vec3 view_normal;
in vec2 surface_uv;
in vec3 tint;

out vec4 pixel;

void main() {
  vec3 surface = tint * (has_texture ? texture(image, surface_uv).rgb : vec3(1.0));
  vec3 to_light = normalize(vec3(-1.0, 2.0, 3.0));
  float light = 0.2 + 0.8 * max(dot(normalize(view_normal), to_light), 0.0);
  pixel = vec4(pow(surface * light, vec3(1.0 / 2.2)), 1.0);  // From linear light to the screen's.
}
