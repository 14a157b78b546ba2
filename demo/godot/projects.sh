# shellcheck shell=bash
# What the sample, the tests and the benchmark share. GODOT names the program.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build/release
work=$root/build/godot
sources=$build/demo/character
PATH=$build/bin:$PATH

# The user's own settings of Godot are neither read nor changed.
godot=(env XDG_CONFIG_HOME="$work/home" XDG_DATA_HOME="$work/home" XDG_CACHE_HOME="$work/home" "$GODOT" --no-header)
godot() { "${godot[@]}" "$@"; }

# Draws in software, on a display of its own.
godot_with_display() { xvfb-run --auto-servernum "${godot[@]}" --audio-driver Dummy --fixed-fps 60 "$@"; }

# make_project NAME FOLDER: copies the folder and the add-on to build/godot/NAME, and goes there.
make_project() {
  rm -rf "${work:?}/$1" "${work:?}/$1"-*
  cp -r "$2" "$work/$1"
  cp -r "$build/godot/addons" "$work/$1"
  cd "$work/$1" || exit
  # Godot 4.6 crashes as it exits from a headless import in which it first found an extension.
  mkdir .godot
  echo res://addons/tendon/tendon.gdextension >.godot/extension_list.cfg
}

# The project's character as a glTF file, with no root motion taken out.
export_character() {
  tendon import "$sources"/{character.md5mesh,{walk,run,wave}.md5anim} --textures encoded -o "$work/plain.tendon" >/dev/null
  tendon export "$work/plain.tendon" -o "$1" >/dev/null
}

# Godot exits with 0 even if a script does not compile.
import_project() {
  godot --headless --import >import.log 2>&1
  if grep -A2 'ERROR' import.log; then return 1; fi
}
