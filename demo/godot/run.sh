#!/usr/bin/env bash
# Opens the sample project, or tests, benchmarks or packs the add-on. ./run godot starts this, once
# the add-on, the tendon command and the project's character are built.
set -euo pipefail
# shellcheck source=demo/godot/projects.sh
source "$(dirname "${BASH_SOURCE[0]}")/projects.sh"

make_sample() {
  make_project sample "$root/demo/godot/project"
  mkdir hero
  cp "$sources"/{character.md5mesh,character.png,roam.md5anim,wave.md5anim} hero
  cp "$build/share/tendon/character.tendon" crowd.tendon
  export_character character.glb
  import_project
}

make_bench() {
  make_project bench "$root/bench/godot"
  export_character character.glb
  import_project
}

screenshot() {
  godot_with_display -- --screenshot "$work/sample.png" 2>&1 | tee run.log
  ! grep -q ERROR run.log
}

build_for_windows() (
  build=$work/windows
  options=(-DCMAKE_BUILD_TYPE=Release -DTENDON_BUILD_{IMPORTERS,C_SHARED,DEMO,BENCH,TESTS}=OFF -DTENDON_INSTALL=OFF
    -DTENDON_GODOT_INTERFACE="$work/interface/gdextension_interface.h")
  # shellcheck source=tests/ports/platforms.sh
  source "$root/tests/ports/platforms.sh"
  for_windows
  cmake -S "$root" -B "$build" -G Ninja --no-warn-unused-cli "${options[@]}" >/dev/null
  cmake --build "$build" --parallel "$(nproc)" --target tendon_godot
)

pack() {
  local bin=$work/pack/addons/tendon/bin
  build_for_windows
  rm -rf "$work/pack" "$work/tendon-godot.zip"
  mkdir -p "$work/pack"
  cp -r "$build/godot/addons" "$work/pack"
  strip "$bin/libtendon_godot.so"
  cp "$work/windows/godot/addons/tendon/bin/libtendon_godot.dll" "$bin"
  cat /usr/share/doc/libhwy1/copyright /usr/share/common-licenses/Apache-2.0 >"$bin/highway-licence.txt"
  cp /usr/share/doc/libglm-dev/copyright "$bin/glm-licence.txt"
  (cd "$work/pack" && cmake -E tar cf ../tendon-godot.zip --format=zip addons)
  echo "The add-on is $work/tendon-godot.zip"
}

case ${1:-} in
  "")
    make_sample
    if [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; then
      godot
    else
      screenshot
      echo "There is no display, so the sample wrote a screenshot: $work/sample.png"
    fi
    ;;
  --test)
    "$root/tests/godot/run.sh"
    make_sample
    screenshot
    make_bench
    godot --headless --check-only --script bench.gd
    ;;
  --bench)
    make_bench
    godot --headless --fixed-fps 60 --script bench.gd
    ;;
  --pack) pack ;;
  *) echo "usage: ./run godot [--test | --bench | --pack]" >&2 && exit 2 ;;
esac
