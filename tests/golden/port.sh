#!/usr/bin/env bash
# port.sh threads|shared|aarch64|windows: builds the runtime alone that way, and runs its tests.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build/$1
options=(-DTENDON_BUILD_{IMPORTERS,DEMO,BENCH}=OFF -DTENDON_INSTALL=OFF -DCMAKE_BUILD_TYPE=Release)

# Debian has no Highway library for MinGW, and has one for arm64 only with a second architecture
# switched on. With a single instruction set its headers are enough, like glm's and doctest's.
cross() {
  local system=$1 processor=$2 compiler=$3 emulator=$4 flags=$5 package
  mkdir -p "$build/headers/include"
  for package in glm hwy doctest; do
    ln -sfn "/usr/include/$package" "$build/headers/include/$package"
    cat >"$build/headers/${package}Config.cmake" <<END
if(NOT TARGET $package::$package)
  add_library($package::$package INTERFACE IMPORTED)
  target_include_directories($package::$package INTERFACE "$build/headers/include")
endif()
END
    options+=("-D${package}_DIR=$build/headers")
  done
  options+=(-DCMAKE_SYSTEM_NAME="$system" -DCMAKE_SYSTEM_PROCESSOR="$processor"
    -DCMAKE_CXX_COMPILER="$compiler" -DCMAKE_C_COMPILER="${compiler/g++/gcc}"
    -DCMAKE_CROSSCOMPILING_EMULATOR="$emulator" -DCMAKE_EXE_LINKER_FLAGS=-static
    -DCMAKE_CXX_FLAGS="-DHWY_COMPILE_ONLY_STATIC $flags")
}

case $1 in
  threads)
    options+=(-DCMAKE_CXX_COMPILER=clang++ -DCMAKE_C_COMPILER=clang
      -DCMAKE_CXX_FLAGS_RELEASE="-O1 -fsanitize=thread")
    ;;
  shared) options+=(-DBUILD_SHARED_LIBS=ON) ;;
  aarch64) cross Linux aarch64 aarch64-linux-gnu-g++ qemu-aarch64 "" ;;
  windows)
    export WINEPREFIX=$build/wine WINEDEBUG=-all
    cross Windows x86_64 x86_64-w64-mingw32-g++-posix wine "-msse4.2 -mpclmul -maes"
    ;;
  *) echo "port.sh: no such port: $1" >&2 && exit 2 ;;
esac

cmake -S "$root" -B "$build" -G Ninja "${options[@]}" >/dev/null
cmake --build "$build" --parallel "$(nproc)"
ctest --test-dir "$build" --verbose | grep -E 'kernels:|Test +#|tests passed|ERROR|FAILED|WARNING'
