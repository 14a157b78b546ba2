#!/usr/bin/env bash
# run.sh threads|shared|libcxx|aarch64|windows: builds Tendon that way, and runs its tests.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(dirname "$(dirname "$here")")
build=$root/build/$1
source=$root
options=(-DTENDON_BUILD_{DEMO,BENCH}=OFF -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-O1)
targets=(tendon_tests)
tests=.

cross_compile() {
  local system=$1 processor=$2 compiler=$3 emulator=$4
  source=$here
  targets+=(tendon)
  options+=(-DCMAKE_SYSTEM_NAME="$system" -DCMAKE_SYSTEM_PROCESSOR="$processor"
    -DCMAKE_CXX_COMPILER="$compiler" -DCMAKE_C_COMPILER="${compiler/g++/gcc}"
    -DCMAKE_CROSSCOMPILING_EMULATOR="$emulator" -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}=ONLY)
}

# Lends this machine's header-only libraries to another platform.
lend_headers() {
  local folder
  mkdir -p "$build/root/usr/include"
  for folder in glm doctest fmt nlohmann CLI stb "$@"; do
    ln -sfn "/usr/include/$folder" "$build/root/usr/include/$folder"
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
  libcxx)
    # The nearest that Debian has to Apple's and Microsoft's libraries: no from_chars for doubles,
    # and array iterators that are not pointers. Each source is compiled alone, which shows one that
    # leans on another's includes. Debian's Draco, fmt and RapidCheck are built for the other
    # library. It also has glm as many engines do, with intrinsics, which make nothing constexpr.
    flags="-stdlib=libc++ -D_LIBCPP_ABI_USE_WRAP_ITER_IN_STD_ARRAY -D_LIBCPP_ABI_USE_WRAP_ITER_IN_STD_STRING_VIEW"
    options+=(-DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_FLAGS="$flags -DGLM_FORCE_INTRINSICS"
      -DCMAKE_CXX_FLAGS_RELEASE=-O0 -DTENDON_UNITY_BUILD=OFF
      -DTENDON_BUILD_DEMO=ON -DCMAKE_DISABLE_FIND_PACKAGE_{draco,fmt,rapidcheck}=ON)
    ;;
  aarch64)
    gconv=$build/arm64/libc/usr/lib/aarch64-linux-gnu/gconv
    cross_compile Linux aarch64 aarch64-linux-gnu-g++ "qemu-aarch64;-L;/usr/aarch64-linux-gnu;-E;GCONV_PATH=$gconv"
    lend_headers
    options+=(-DCMAKE_FIND_ROOT_PATH="$build/root;$build/arm64;/usr/aarch64-linux-gnu")
    unpack_arm64_packages libhwy{-dev,1} libmeshoptimizer{-dev,2d} librapidcheck-dev zlib1g{-dev,} libc6
    ;;
  windows)
    export WINEPREFIX=$build/wine WINEDEBUG=-all
    cross_compile Windows x86_64 x86_64-w64-mingw32-g++-posix wine
    lend_headers hwy
    options+=(-DCMAKE_EXE_LINKER_FLAGS=-static -DZLIB_USE_STATIC_LIBS=ON
      -DCMAKE_FIND_ROOT_PATH="$build/root;/usr/x86_64-w64-mingw32")
    ;;
  *) echo "$0: no such port: $1" >&2 && exit 2 ;;
esac

cmake -S "$source" -B "$build" -G Ninja --no-warn-unused-cli "${options[@]}" >/dev/null
cmake --build "$build" --parallel "$(nproc)" --target "${targets[@]}" -- -k 0
ctest --test-dir "$build" --verbose --no-tests=error -R "$tests" |
  grep -E 'ok: |kernels:|test cases:|Test +#|tests passed|ERROR|FAILED|WARNING'
