// Skins a member of a TendonCrowd. To use a shader of your own on a crowd, include this file, and
// begin vertex() with the line:
//
//   TENDON_SKIN

uniform highp sampler2D tendon_palettes : filter_nearest, repeat_disable;
uniform int tendon_palette_size;
uniform bool tendon_has_eight_influences;

// Each column holds one row of the matrix, so points multiply from the left.
mat4 tendon_entry(int member, float entry) {
	int pixel = 3 * (member * tendon_palette_size + int(entry + 0.5));
	int width = textureSize(tendon_palettes, 0).x;
	ivec2 at = ivec2(pixel % width, pixel / width);
	return mat4(texelFetch(tendon_palettes, at, 0), texelFetch(tendon_palettes, at + ivec2(1, 0), 0),
			texelFetch(tendon_palettes, at + ivec2(2, 0), 0), vec4(0.0));
}

mat4 tendon_linear(int member, vec4 entries, vec4 weights) {
	return tendon_entry(member, entries.x) * weights.x + tendon_entry(member, entries.y) * weights.y
			+ tendon_entry(member, entries.z) * weights.z + tendon_entry(member, entries.w) * weights.w;
}

void tendon_skin(int member, mat4 influences, inout vec3 position, inout vec3 normal,
		inout vec3 tangent, inout vec3 binormal) {
	mat4 skin = tendon_linear(member, influences[0], influences[1]);
	if (tendon_has_eight_influences) {
		skin += tendon_linear(member, influences[2], influences[3]);
	}
	position = (vec4(position, 1.0) * skin).xyz;
	normal = normalize(normal * mat3(skin));
	tangent = normalize(tangent * mat3(skin));
	binormal = normalize(binormal * mat3(skin));
}

#define TENDON_SKIN tendon_skin(INSTANCE_ID, mat4(CUSTOM0, CUSTOM1, CUSTOM2, CUSTOM3), VERTEX, NORMAL, TANGENT, BINORMAL);
