#!/bin/sh
# The flags, JSON keys, formats and shaders that release 1.2 added, and the names in the npm package
# and in the add-on for Godot. usage: cli.sh TENDON
. "$(dirname "$0")/../suite.sh"
cp -R "$here/../1.1/inputs/." "$here/inputs/." .

# --- JSON keys
keys() { json "$1"' | ("'"$2"'" | split(" ")) - keys == []'; }
holds '.motion_database == null' figure.gltf guard.json
keys . 'figure animator springs colliders motion_database'
json '.figure | .kind == "biped" and .spine == ["Hips", "Spine"] and .neck == ["Neck"] and .head == "Head" and .tail == []'
json '.figure | .arms[1][2] == "RightHand" and .facing == [0, 0, 1] and .ground == 0'
json '.figure.legs[0] | .side == "left" and .front == false and .joints[1] == "LeftLeg" and .sole == "LeftToeBase"'
keys .figure.evidence 'kind parts reference soles facing ground'
json '.figure.evidence.facing | has("from") and .weak == false'
json '.animator.parameters | .[0].name == "speed" and .[0].value == 1 and .[0].half_life == 0.25 and .[2].trigger and .[2].buffer_seconds == 0.375'
json '.animator.layers[1] | .name == "gesture" and .mask == "arm" and .weight == 0.5 and has("weight_parameter")'
json '.animator.layers[0].states[1] | .name == "move" and .clips == ["walk", "run"] and .blend == ["speed"] and .speed == 1'
keys '.animator.layers[0].states[1]' 'by_velocity matching speed_parameter'
json '.animator.layers[0].transitions | map(.from) == ["idle", "move", "idle", "move", "blow", null] and .[3].inertial and .[4].after == 1'
json '.animator.layers[0].transitions[1] | .to == "blow" and .when == "attack" and .duration == 0.5 and .offset == 0.25 and .interruptible == false'
keys '.animator.layers[0].transitions[1]' 'keep_phase fade_mask'
json '.springs[] | select(.joint == "Hair1") | .centre == "Hips" and .inertia == 0 and (.radius | near(0.02)) and .colliders == ["thigh"]'
keys '.springs[0]' 'frequency drag gravity'
json '.colliders[0] | .group == "thigh" and .joint == "LeftUpLeg" and .shape == "capsule" and (.radius | near(0.05))'
run 0 info "$here/../1.1/stored/runner.tendon" --json
json '.motion_database | .frames > 0 and (.top_speed | near(1)) and .path_seconds == [0.25, 0.5, 1] and .feet == ["LeftToeBase", "RightToeBase"]'
json '.motion_database.joints[1] | .name == "RightFoot" and .position == 0.75 and .velocity == 0.5'
json '.motion_database.ranges[1] | has("clip") and .tags == ["left"] and (.from | round) == 6 and (.to | round) == 9'

# --- Flags
run 0 info x.tendon --graphviz
ok grep -q '^digraph' out
ok test "$(grep -c -e ' -> ' out)" -eq 6
run 2 info x.tendon --graphviz --json
for flag in '--jobs 1' '--jobs 3' '--cache kept' '--cache kept'; do
  # shellcheck disable=SC2086 # A flag and its value.
  run 0 import figure.gltf guard.json $flag -o y.tendon
  ok cmp x.tendon y.tendon
done
ok test -n "$(find kept -name '*.tendon-cache')"
run 2 import figure.gltf --jobs 0 -o y.tendon

# --- Formats. In arm.mb, the hand is 2 cm along an arm that is 5 cm up and turns a quarter in a second.
run 0 import arm.mb --strict -o x.tendon
run 0 pose x.tendon --clip arm --time 1 --json
json '.joints[] | select(.name == "hand") | .position | (.[0] | near(0)) and (.[1] | near(7))'
run 0 curves arm.mb
if "$tendon" import slide.fbx slide.fbx.meta -o x.tendon 2>&1 | grep -q yaml-cpp; then
  echo "SKIPPED: Unity's .meta files; this build has no yaml-cpp"
else
  holds '.clips | length == 1 and (.[0] | .name == "Half" and .duration == 0.5 and .wrap == "loop")' slide.fbx slide.fbx.meta
fi

# --- The description's keys and values that inputs/*.json do not use
described() {
  echo "$2" > more.json
  holds "$1" figure.gltf more.json
}
described 'any(.channels[]; .name == "LeftToeBase.contact")' '{"feet": true, "gaze": true, "hands": true}'
described '.figure.head == "Head"' '{"gaze": [{"joints": ["Neck", "Head"]}]}'
described '.figure | .kind == "other" and .facing == [-1, 0, 0] and .ground == 0.5' '{"figure": {"kind": "other", "facing": [-1, 0, 0], "ground": 0.5}}'
described '.figure.tail == ["Tail1", "Tail2"]' '{"figure": {"neck": ["Neck"], "tail": ["Tail1", "Tail2"]}}'
for reference in '"bind"' '"motion"' '{"clip": "idle", "frame": 0}'; do
  described '.figure.kind == "biped"' '{"figure": {"reference": '"$reference"'}}'
done
echo '{"clips": {"a": {"retarget": "figure.gltf", "from": "walk", "figure": {"facing": "z"}}}}' > more.json
holds 'any(.clips[]; .name == "a")' avatar.vrm more.json
ok jq -e '.properties | has("sockets") and has("animator")' "$source/importers/description.schema.json"

# --- The shaders, with the arguments' names taken out
last=
declares() {
  tr -s ' \n' ' ' < "$source/runtime/shaders/$1" | sed "$2" > shader
  shift 2
  for declaration; do ok grep -qF "$declaration" shader; done
}
declares tendon.hlsl 's/ [a-z_]*\([,)]\)/\1/g' 'float4 tendon_palette_row(int);' \
  'float3x4 tendon_linear(uint4, float4) {' 'float3x4 tendon_linear(uint4, float4, uint4, float4) {' \
  'float3x4 tendon_dual_quaternion(uint4, float4) {' 'float3x4 tendon_dual_quaternion(uint4, float4, uint4, float4) {' \
  'float3 tendon_position(float3x4, float3) {' 'float3 tendon_normal(float3x4, float3) {' \
  'float4 tendon_tangent(float3x4, float4) {'
declares tendon.wgsl 's/[a-z_]*: //g' 'tendon_palette_row(first)' \
  'fn tendon_linear(vec4u, vec4f) -> mat3x4f' 'fn tendon_linear8(vec4u, vec4f, vec4u, vec4f) -> mat3x4f' \
  'fn tendon_dual_quaternion(vec4u, vec4f) -> mat3x4f' 'fn tendon_dual_quaternion8(vec4u, vec4f, vec4u, vec4f) -> mat3x4f' \
  'fn tendon_position(mat3x4f, vec3f) -> vec3f' 'fn tendon_normal(mat3x4f, vec3f) -> vec3f' \
  'fn tendon_tangent(mat3x4f, vec4f) -> vec4f'
integers='TendonDispatch { uint tendon_first_entry; uint tendon_first_morph_weight; uint tendon_first_vertex; uint tendon_dual_quaternions;'
declares tendon_skin.glsl 's|// w[^.]*\. ||g' 'layout(local_size_x = 64) in;' 'void main() {' \
  'binding = 0) readonly buffer TendonMesh' 'binding = 1) readonly buffer TendonPalettes' \
  'binding = 2) readonly buffer TendonMorphWeights' 'binding = 3) buffer TendonVertices' "binding = 4) uniform $integers" \
  '{ vec4 position; vec4 normal; vec4 tangent; vec4 previous; }'
declares tendon_skin.hlsl 's/ : register(b4)/ b4/' '[numthreads(64, 1, 1)] void tendon_skin(' \
  'ByteAddressBuffer tendon_mesh : register(t0)' 'StructuredBuffer<float4> tendon_palettes : register(t1)' \
  'StructuredBuffer<float> tendon_morph_weights : register(t2)' 'RWByteAddressBuffer tendon_vertices : register(u3)' \
  "TendonDispatch b4 ${integers#* }" 'PositionByte = 0;' 'NormalByte = 16;' 'TangentByte = 32;' 'PreviousByte = 48;' 'VertexBytes = 64;'
declares tendon_skin.wgsl 's|// w[^.]*\. ||g' '@workgroup_size(64) fn tendon_skin(' \
  '@group(0) @binding(0) var<storage> tendon_mesh' '@group(0) @binding(1) var<storage> tendon_palettes' \
  '@group(0) @binding(2) var<storage> tendon_morph_weights' '@group(0) @binding(3) var<storage, read_write> tendon_vertices' \
  '@group(0) @binding(4) var<uniform>' '{ first_entry: u32, first_morph_weight: u32, first_vertex: u32, dual_quaternions: u32,' \
  '{ position: vec4f, normal: vec4f, tangent: vec4f, previous: vec4f, }'

# --- The npm package
exports src/index.ts Layer SlotOptions Steering Ground GroundFinder ReachOptions EventKind Rotation Vector
exports src/three/index.ts Mixer MixerOptions

# --- The add-on for Godot: its classes, methods, signals, properties and constants
for name in TendonAsset TendonAnimator TendonCrowd get_clip_names \
  play blend stop skip advance set_parameter get_parameter get_state play_state play_slot stop_slot steer gaze_at reach_for \
  set_ground get_foot_position reset_physics get_joint_transform get_channel get_root_motion save restore get_warnings \
  pair_again set_member_transform get_member_transform clip_event clip_finished slot_finished state_entered \
  asset autoplay active speed_scale callback_mode detail ground_mask skeleton body output bone_map count follows_root_motion model \
  WRAP_AS_COMPILED WRAP_CLAMP WRAP_LOOP WRAP_PING_PONG; do
  ok grep -rqF "\"$name\"" "$source/runtime/godot"
done

summary
