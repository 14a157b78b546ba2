#!/usr/bin/env bash
# command.sh [EMULATOR...] TENDON: imports MD5, BVH and glTF with the command of another platform.
# Every path has characters that no single code page holds.
set -euo pipefail
export LC_ALL=C.UTF-8

tendon=("$@")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
folder="héros 勇者"
mkdir "$folder" "текстуры"

expect() {
  [[ $2 == *"$3"* ]] || { echo "FAILED: $1 gave \"$2\", which lacks \"$3\"" >&2 && exit 1; }
  echo "ok: $1"
}

# Where the joint is half a second into the clip, to two decimals.
position() {
  "${tendon[@]}" pose "$1" --clip "$2" --time 0.5 |
    awk -F '\t' -v joint="$3" '$2 == joint { printf "%.2f %.2f", $3, $4 }'
}

# In each file, the tip is 1 above a root that moves 4 along x in a second.
cat >"$folder/走る.bvh" <<END
HIERARCHY
ROOT root { OFFSET 0 0 0 CHANNELS 1 Xposition JOINT tip { OFFSET 0 1 0 } }
MOTION
Frames: 2
Frame Time: 1
0
4
END
cat >"$folder/corps é.md5mesh" <<END
MD5Version 10 commandline "" numJoints 2 numMeshes 1
joints { "root" -1 ( 0 0 0 ) ( 0 0 0 ) "tip" 0 ( 0 1 0 ) ( 0 0 0 ) }
mesh { shader "кожа.tga"
  numverts 3 vert 0 ( 0 0 ) 0 1 vert 1 ( 1 0 ) 1 1 vert 2 ( 0 1 ) 2 1
  numtris 1 tri 0 0 1 2
  numweights 3 weight 0 1 1 ( 0 0 0 ) weight 1 1 1 ( 1 0 0 ) weight 2 1 1 ( 0 1 0 ) }
END
cat >"$folder/бег.md5anim" <<END
MD5Version 10 commandline "" numFrames 2 numJoints 2 frameRate 1 numAnimatedComponents 1
hierarchy { "root" -1 1 0 "tip" 0 0 0 }
baseframe { ( 0 0 0 ) ( 0 0 0 ) ( 0 1 0 ) ( 0 0 0 ) }
frame 0 { 0 } frame 1 { 4 }
END
printf '\0\0\2\0\0\0\0\0\0\0\0\0\1\0\1\0\30\0\377\0\0' >"текстуры/кожа.tga" # One blue pixel.
cat >"$folder/scène.gltf" <<END
{"asset": {"version": "2.0"}, "buffers": [{"uri": "données 鍵.bin", "byteLength": 32}],
 "bufferViews": [{"buffer": 0, "byteLength": 32}],
 "accessors": [{"bufferView": 0, "componentType": 5126, "count": 2, "type": "SCALAR"},
   {"bufferView": 0, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "VEC3"}],
 "nodes": [{"name": "root", "children": [1]}, {"name": "tip", "translation": [0, 1, 0]}],
 "animations": [{"samplers": [{"input": 0, "output": 1}],
   "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}]}
END
zero='\0\0\0\0' one='\0\0\200\77' four='\0\0\200\100'
printf "$zero$one$zero$zero$zero$four$zero$zero" >"$folder/données 鍵.bin"

blob="$folder/结果 ü.tendon"
"${tendon[@]}" import --strict "$folder/走る.bvh" -o "$blob"
expect "BVH" "$(position "$blob" 走る tip)" "2.00 1.00"

"${tendon[@]}" import --strict "$folder/corps é.md5mesh" "$folder/бег.md5anim" -o "$blob" \
  --search-path текстуры --depfile "$folder/ü.d"
expect "MD5, over an earlier blob" "$(position "$blob" бег tip)" "2.00 1.00"
expect "a texture on the search path" "$("${tendon[@]}" info "$blob")" "кожа: 1 x 1"
expect "the depfile" "$(cat "$folder/ü.d")" "текстуры/кожа.tga"

"${tendon[@]}" import --strict "$folder/scène.gltf" -o "$blob"
expect "glTF" "$(position "$blob" scène tip)" "2.00 1.00"
"${tendon[@]}" export "$blob" -o "$folder/输出.glb"
"${tendon[@]}" import --strict "$folder/输出.glb" -o "$blob"
expect "an exported GLB" "$(position "$blob" scène tip)" "2.00 1.00"

sed 's/tip/頭/' "$folder/走る.bvh" | iconv -t CP932 >"$folder/古い.bvh"
"${tendon[@]}" import --strict "$folder/古い.bvh" --encoding CP932 -o "$blob"
expect "a code page" "$(position "$blob" 古い 頭)" "2.00 1.00"

expect "an error" "$("${tendon[@]}" info "$folder/無い.tendon" 2>&1 || true)" "$folder/無い.tendon: error"
