# How to build for other platforms. Each for_* function works in $build, adds to the CMake arguments
# in $options, and sets $emulator to the command that runs the result.
# shellcheck shell=bash

cross_compile() {
  local system=$1 processor=$2 compiler=$3
  emulator=("${@:4}")
  options+=(-DCMAKE_SYSTEM_NAME="$system" -DCMAKE_SYSTEM_PROCESSOR="$processor"
    -DCMAKE_CXX_COMPILER="$compiler" -DCMAKE_C_COMPILER="${compiler/g++/gcc}"
    -DCMAKE_CROSSCOMPILING_EMULATOR="$(IFS=';' && echo "${emulator[*]}")"
    -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}=ONLY)
}

# Lends this machine's header-only libraries to another platform.
lend_headers() {
  local name
  mkdir -p "$build/root/usr/include"
  for name in glm doctest fmt nlohmann CLI stb utf8{,.h,cpp} xxhash.h "$@"; do
    ln -sfn "/usr/include/$name" "$build/root/usr/include/$name"
  done
  options+=(-DCMAKE_PREFIX_PATH=/usr)
}

# Into the build folder, so that the machine needs no second architecture.
unpack_arm64_packages() {
  local package apt=(apt-get -qq -o Dir::State="$build/apt" -o Dir::Cache="$build/apt"
    -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)")
  [[ ! -d $build/arm64 ]] || return 0
  mkdir -p "$build/apt/lists/partial"
  "${apt[@]}" update
  (cd "$build/apt" && "${apt[@]}" download "$@")
  mkdir "$build/arm64"
  for package in "$build"/apt/*.deb; do
    # The cross compiler has a C library of its own, which lacks only iconv's code pages.
    dpkg-deb -x "$package" "$build/arm64$([[ $package != */libc6_* ]] || echo /libc)"
  done
}

for_aarch64() {
  local gconv=$build/arm64/libc/usr/lib/aarch64-linux-gnu/gconv
  cross_compile Linux aarch64 aarch64-linux-gnu-g++ \
    qemu-aarch64 -L /usr/aarch64-linux-gnu -E "GCONV_PATH=$gconv"
  lend_headers
  options+=(-DCMAKE_FIND_ROOT_PATH="$build/root;$build/arm64;/usr/aarch64-linux-gnu")
  unpack_arm64_packages libhwy{-dev,1} libmeshoptimizer{-dev,2d} librapidcheck-dev zlib1g{-dev,} libc6
}

for_windows() {
  export WINEPREFIX=$root/build/wine WINEDEBUG=-all
  cross_compile Windows x86_64 x86_64-w64-mingw32-g++-posix wine
  lend_headers hwy
  options+=(-DCMAKE_{EXE,SHARED,MODULE}_LINKER_FLAGS=-static -DZLIB_USE_STATIC_LIBS=ON
    -DCMAKE_FIND_ROOT_PATH="$build/root;/usr/x86_64-w64-mingw32")
}

for_wasm() {
  options+=(--toolchain "$root/cmake/wasm32.cmake")
  emulator=(node --no-warnings "$root/tests/ports/wasi.js")
}
