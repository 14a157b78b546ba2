#!/bin/sh
# The flags and JSON keys that release 1.1 added, the shader's functions, and the npm package's names.
# usage: cli.sh TENDON
. "$(dirname "$0")/../suite.sh"
cp -R "$here/inputs/." "$here/../1.0/inputs/ogre.bvh" .

# --- Flags and JSON keys
holds '.textures[0] | .bytes == 16 and has("media_type") and .media_type == null' figure.gltf
json '.meshes[0] | .alpha_mode == "mask" and .alpha_cutoff == 0.25 and .double_sided == true and .second_uvs == true and .vertex_map == false'
json '.clips[0] | has("alias") and .alias == null'
json '.bytes | ["skeleton", "clips", "meshes", "morphs", "textures", "matching", "other", "total"] - keys == []'
json '.bytes | .total == '"$(wc -c < x.tendon)"' and add == 2 * .total and .matching == 0'
holds '.textures[0].bytes == 16' figure.gltf --textures raw
holds '.textures[0] | .bytes == 78 and .media_type == "image/png" and .width == 2' figure.gltf --textures encoded
holds '.textures == [] and .meshes[0].texture == null and .meshes[0].vertex_map == true' figure.gltf --textures none --vertex-map
run 2 import figure.gltf --textures some -o x.tendon
holds '.meshes[0].alpha_mode == "blend"' avatar.vrm
holds '.clips[0] | .name == "Action" and .alias == "nod" and .duration == 1.25' nod.gltf
holds '.clips[0].duration == 1' nod.gltf --trim
run 0 pose x.tendon --clip nod --time 1 --json
json '.joints[] | select(.name == "Head") | .rotation[0] | near(0.5 | sin)'
run 0 export x.tendon --clip nod -o nod.glb
holds '.bytes.matching > 0 and any(.channels[].name; endswith(".contact"))' avatar.vrm roam.gltf --motion-matching --frames=0:100

# A note does not fail --strict.
run 0 import figure.gltf ogre.bvh --retarget --show-pairs --strict -o x.tendon
ok grep -q ': note: ' err
ok grep -q lowerarm_l err

# --- The description's keys and values that inputs/*.json do not use
echo '{"contacts": ["rig:Plume"], "clips": {"a": {"retarget": "nod.gltf", "from": "Action", "reference": 0},
  "b": {"retarget": "nod.gltf", "from": "Action", "reference": {"file": "figure.gltf", "frame": 0}}}}' > more.json
holds 'any(.channels[]; .name == "rig:Plume.contact") and ["a", "b"] - [.clips[].name] == []' avatar.vrm more.json
for matching in '"mirror": true, "clips": "walk"' '"clips": [{"clip": "walk", "mirror": true}], "forward": "-x"'; do
  echo '{"motion_matching": {'"$matching"'}}' > more.json
  holds 'any(.clips[]; .name == "walk.mirrored")' figure.gltf figure.json more.json
done

# --- tendon.glsl, with the arguments' names taken out
last=
tr -s ' \n' ' ' < "$source/runtime/shaders/tendon.glsl" | sed 's/ [a-z_]*\([,)]\)/\1/g' > shader
for function in 'vec4 tendon_palette_row(int);' 'mat3x4 tendon_entry(uint) {' \
  'mat3x4 tendon_linear(uvec4, vec4) {' 'mat3x4 tendon_linear(uvec4, vec4, uvec4, vec4) {' \
  'mat3x4 tendon_dual_quaternion(uvec4, vec4) {' 'mat3x4 tendon_dual_quaternion(uvec4, vec4, uvec4, vec4) {' \
  'mat3x4 tendon_sum_dual_quaternions(uint, uvec4, vec4) {' 'mat3x4 tendon_dual_quaternion_matrix(mat3x4) {' \
  'vec3 tendon_unit(vec3) {' 'float tendon_handedness(mat3x4) {' 'vec3 tendon_position(mat3x4, vec3) {' \
  'vec3 tendon_normal(mat3x4, vec3) {' 'vec4 tendon_tangent(mat3x4, vec4) {'; do
  ok grep -qF "$function" shader
done

# --- The npm package
exports package.json '"tendon-animation"' '"."' '"./three"' '"./tendon.wasm"'
exports src/index.ts Asset ClipInfo Wrap BlendOptions Character ClipEvent PlayOptions Crowd TendonError MeshData MorphData TextureData loadModule
exports src/three/index.ts Figure InstancedCrowd

summary
