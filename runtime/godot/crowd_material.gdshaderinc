// What a crowd keeps of a BaseMaterial3D. Each uniform has the name of the property that it copies.

uniform vec4 albedo_color : source_color;
uniform sampler2D albedo_texture : source_color, hint_default_white, FILTER, REPEAT;
uniform bool vertex_color_use_as_albedo;
uniform float alpha_scissor_threshold;
uniform float metallic;
uniform float metallic_specular;
uniform sampler2D metallic_texture : hint_default_white, FILTER, REPEAT;
uniform int metallic_texture_channel;
uniform float roughness;
uniform sampler2D roughness_texture : hint_default_white, FILTER, REPEAT;
uniform int roughness_texture_channel;
uniform bool emission_enabled;
uniform vec4 emission : source_color;
uniform sampler2D emission_texture : source_color, hint_default_black, FILTER, REPEAT;
uniform int emission_operator;
uniform float emission_energy_multiplier;
uniform sampler2D normal_texture : hint_normal, FILTER, REPEAT;
uniform float normal_scale;
uniform vec3 uv1_scale;
uniform vec3 uv1_offset;

// Channel 4 is the grey of the colour.
float pick(vec4 pixel, int channel) {
	return channel < 4 ? pixel[channel] : (pixel.r + pixel.g + pixel.b) / 3.0;
}

void vertex() {
	TENDON_SKIN
	UV = UV * uv1_scale.xy + uv1_offset.xy;
}

void fragment() {
	vec4 colour = albedo_color * texture(albedo_texture, UV);
	if (vertex_color_use_as_albedo) {
		colour *= COLOR;
	}
	ALBEDO = colour.rgb;
	SPECULAR = metallic_specular;
	METALLIC = metallic * pick(texture(metallic_texture, UV), metallic_texture_channel);
	ROUGHNESS = roughness * pick(texture(roughness_texture, UV), roughness_texture_channel);
	if (emission_enabled) {
		vec3 glow = texture(emission_texture, UV).rgb;
		EMISSION = (emission_operator == 0 ? emission.rgb + glow : emission.rgb * glow) * emission_energy_multiplier;
	}
#ifdef HAS_NORMAL_MAP
	NORMAL_MAP = texture(normal_texture, UV).rgb;
	NORMAL_MAP_DEPTH = normal_scale;
#endif
#ifdef HAS_ALPHA
	ALPHA = colour.a;
#endif
#ifdef HAS_SCISSOR
	ALPHA_SCISSOR_THRESHOLD = alpha_scissor_threshold;
#endif
}
