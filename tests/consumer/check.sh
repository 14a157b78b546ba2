#!/usr/bin/env bash
# check.sh BUILD_FOLDER: packages that build, then uses the package and the last commit from outside.
set -euo pipefail

build=$1
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(dirname "$(dirname "$here")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

expect() {
  [[ $2 == "$3" ]] || { echo "FAILED: $1 gave \"$2\", not \"$3\"" >&2 && exit 1; }
  echo "ok: $1"
}

(cd "$build" && cpack -B packages >/dev/null)
dpkg-deb -x "$build"/packages/tendon_*.deb "$work/deb"
mkdir "$work/tar"
tar -xzf "$build"/packages/tendon-*.tar.gz -C "$work/tar" --strip-components=1
cp -r "$here" "$work/game"
cd "$work"

cmake -S game -B installed -G Ninja -DCMAKE_PREFIX_PATH="$work/deb/usr" >/dev/null
cmake --build installed
expect "find_package" "$(installed/game <installed/assets/slide.tendon)" "2.00 1.00"
expect "the importers' library" "$(installed/pipeline game/slide.bvh | installed/game)" "2.00 1.00"
expect "C++17 with the C API" "$(installed/older_engine)" "201703: this is not a Tendon blob"
expect "assets from another folder" "$(head -c 4 installed/props/crate.tendon)" "TNDN"
expect "a build with no change" "$(cmake --build installed)" "ninja: no work to do."
sed -i 's/^4 0$/6 0/' game/slide.bvh
cmake --build installed
expect "a changed clip" "$(installed/game <installed/assets/slide.tendon)" "3.00 1.00"

cmake -S game -B with_make -G "Unix Makefiles" -DCMAKE_PREFIX_PATH="$work/deb/usr" >/dev/null
cmake --build with_make --target game_assets >/dev/null
cmake --build with_make --target game_assets >again.log
expect "Make, with a missing texture" "$(grep -c Importing again.log)" 0

cmake -S deb/usr/share/doc/tendon/demo/examples -B examples -G Ninja \
  -DCMAKE_PREFIX_PATH="$work/deb/usr" >/dev/null
cmake --build examples --parallel "$(nproc)" >/dev/null
echo "ok: the installed examples"

mkdir only_c
cat >only_c/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.25)
project(only_c C)
find_package(tendon REQUIRED)
add_executable(c_test "$root/tests/golden/c_test.c")
target_link_libraries(c_test PRIVATE tendon::c)
END
cmake -S only_c -B only_c/build -G Ninja -DCMAKE_PREFIX_PATH="$work/deb/usr" >/dev/null
cmake --build only_c/build
only_c/build/c_test "$root"/tests/golden/{format1,leaf,flag}.tendon
echo "ok: a project with no C++"

# Each of glm's switches must either give the right answer or be refused by name.
with_switches() {
  if c++ -std=c++20 "${@/#/-DGLM_FORCE_}" -Ideb/usr/include game/game.cpp \
    "$(find deb -name libtendon_runtime.a)" -lhwy -o switched 2>switched.log; then
    ./switched <installed/assets/slide.tendon
  else
    grep -o 'error.*Tendon.*GLM_FORCE_[A-Z_]*' switched.log | head -1 | sed 's/.*GLM_FORCE_/no /'
  fi
}
expect "glm's harmless switches" \
  "$(with_switches INTRINSICS DEPTH_ZERO_TO_ONE LEFT_HANDED EXPLICIT_CTOR)" "3.00 1.00"
expect "glm's constructors" "$(with_switches CTOR_INIT)" "no CTOR_INIT"
expect "glm's swizzles" "$(with_switches INTRINSICS SWIZZLE)" "no SWIZZLE"

read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$(find tar -name tendon.pc)") pkg-config --cflags --libs tendon)
cc -std=c99 -Wall -Werror "$root/tests/golden/c_test.c" "${flags[@]}" -o c_test
./c_test "$root"/tests/golden/{format1,leaf,flag}.tendon
echo "ok: pkg-config, from C"
for shader in tendon{,_skin}.{glsl,hlsl,wgsl}; do
  cmp "tar/share/tendon/$shader" "$root/runtime/shaders/$shader"
done
echo "ok: the installed shaders"
cmp tar/share/tendon/description.schema.json "$root/importers/description.schema.json"
echo "ok: the installed schema"
env -u DISPLAY tar/bin/tendon-demo --screenshot demo.png
expect "the installed demo" "$(head -c 4 demo.png | tail -c 3)" "PNG"

cmake -S game -B fetched -G Ninja -DTENDON_EXECUTABLE="$work/tar/bin/tendon" \
  -DTENDON_GIT_URL="file://$root" -DTENDON_GIT_TAG="$(git -C "$root" rev-parse HEAD)" >/dev/null
cmake --build fetched --parallel "$(nproc)"
expect "FetchContent" "$(fetched/game <fetched/assets/slide.tendon)" "3.00 1.00"
