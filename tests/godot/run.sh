#!/usr/bin/env bash
# Puts the test project together in build/godot/tests, and runs it. demo/godot/run.sh starts this.
set -euo pipefail
# shellcheck source=demo/godot/projects.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../demo/godot/projects.sh"

make_project tests "$root/tests/godot/project"
cp "$build/share/tendon/character.tendon" "$root"/tests/golden/walker.{tendon,variant} .
tendon import "$sources"/{character.md5mesh,roam.md5anim} "$root/demo/godot/project/hero.tendon.json" \
  --textures encoded -o steering.tendon >/dev/null

# The add-on compiles each of these itself, when Godot imports the project.
mkdir models
export_character models/character.glb
cp models/character.glb models/humanoid.glb
cp models/character.glb models/giant.glb
data=$root/../shared/data
if [[ -d $data ]]; then
  for name in Fox.glb mixamo_walk.fbx mutant_walk.fbx maya_kenney_character_7700_binary.fbx MorphStressTest.gltf; do
    file=$(find -L "$data" -name "$name" -print -quit)
    cp "$file" models
    [[ $name != *.gltf ]] || cp "$(dirname "$file")"/*.{bin,png} models
  done
  cp models/mixamo_walk.fbx models/humanoid_mixamo.fbx
  cp models/mixamo_walk.fbx models/giant_mixamo.fbx
else
  echo "SKIPPED: the fox, the FBX files and the model with blend shapes; ../shared is missing"
fi
for model in models/*.{glb,gltf,fbx}; do
  [[ ! -f $model ]] || echo '{}' >"${model%.*}.tendon.json"
done
godot --headless --quiet --script prepare.gd
# shellcheck disable=SC2016
{ echo 'extends Node3D' && sed -n '/^```gdscript/,/^```$/{/^```/!p}' "$root/docs/godot.md"; } >example.gd
import_project

# The log is checked by the tests, and would only bury their results.
tests() { "$@" 2>>errors.log || { tail -n 40 errors.log && return 1; }; }
tests godot --headless --fixed-fps 60 --script main.gd -- bones odd_pairs controls scenes mistakes
tests godot_with_display --script main.gd -- pictures
tests godot --headless --editor -- editor

if grep -i leaked errors.log; then exit 1; fi

mkdir -p ../tests-exported/addons/tendon
godot --headless --quiet --export-pack Linux ../tests-exported/game.pck
cp -r addons/tendon/bin ../tests-exported/addons/tendon
cd ../tests-exported
PATH=/usr/bin:/bin tests godot --headless --main-pack game.pck --script main.gd -- exported
echo "The pictures are in $work/tests/pictures."
