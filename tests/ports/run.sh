#!/usr/bin/env bash
# run.sh threads|shared|aarch64|windows: builds Tendon that way, and runs its tests.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(dirname "$(dirname "$here")")
build=$root/build/$1
source=$root
options=(-DTENDON_BUILD_{DEMO,BENCH}=OFF -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-O1)
targets=(all)
tests=.

cross_compile() {
  local system=$1 processor=$2 compiler=$3 emulator=$4
  source=$here
  options+=(-DCMAKE_SYSTEM_NAME="$system" -DCMAKE_SYSTEM_PROCESSOR="$processor"
    -DCMAKE_CXX_COMPILER="$compiler" -DCMAKE_C_COMPILER="${compiler/g++/gcc}"
    -DCMAKE_CROSSCOMPILING_EMULATOR="$emulator")
}

# Lends this machine's headers to another platform, as packages with no library.
lend_headers() {
  local package
  mkdir -p "$build/headers/include"
  for package in "$@"; do
    ln -sfn "/usr/include/$package" "$build/headers/include/$package"
    cat >"$build/headers/${package}Config.cmake" <<END
if(NOT TARGET $package::$package)
  add_library($package::$package INTERFACE IMPORTED)
  target_include_directories($package::$package INTERFACE "$build/headers/include")
endif()
END
    options+=("-D${package}_DIR=$build/headers")
  done
}

# Into the build folder, so that the machine needs no second architecture.
unpack_arm64_packages() {
  local package apt=(apt-get -qq -o Dir::State="$build/apt" -o Dir::Cache="$build/apt"
    -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)")
  options+=(-DCMAKE_PREFIX_PATH="$build/arm64/usr")
  [[ ! -d $build/arm64 ]] || return 0
  mkdir -p "$build/apt/lists/partial"
  "${apt[@]}" update
  (cd "$build/apt" && "${apt[@]}" download "$@")
  for package in "$build"/apt/*.deb; do dpkg-deb -x "$package" "$build/arm64"; done
}

case $1 in
  threads)
    options+=(-DTENDON_BUILD_IMPORTERS=OFF -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_C_COMPILER=clang
      -DCMAKE_CXX_FLAGS=-fsanitize=thread)
    ;;
  shared)
    options+=(-DBUILD_SHARED_LIBS=ON)
    targets=(test-{golden,c,cli})
    tests='^(golden|c|cli)$'
    ;;
  aarch64)
    cross_compile Linux aarch64 aarch64-linux-gnu-g++ "qemu-aarch64;-L;/usr/aarch64-linux-gnu"
    lend_headers glm doctest fmt
    unpack_arm64_packages libhwy{-dev,1} libmeshoptimizer{-dev,2d} librapidcheck-dev
    ;;
  windows)
    export WINEPREFIX=$build/wine WINEDEBUG=-all
    cross_compile Windows x86_64 x86_64-w64-mingw32-g++-posix wine
    lend_headers glm doctest fmt hwy
    options+=(-DCMAKE_EXE_LINKER_FLAGS=-static)
    ;;
  *) echo "$0: no such port: $1" >&2 && exit 2 ;;
esac

cmake -S "$source" -B "$build" -G Ninja --no-warn-unused-cli "${options[@]}" >/dev/null
cmake --build "$build" --parallel "$(nproc)" --target "${targets[@]}"
ctest --test-dir "$build" --verbose --no-tests=error -R "$tests" |
  grep -E 'kernels:|test cases:|Test +#|tests passed|ERROR|FAILED|WARNING'
