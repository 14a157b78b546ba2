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

source "$here/platforms.sh"

case $1 in
  threads)
    options+=(-DTENDON_BUILD_IMPORTERS=OFF -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_C_COMPILER=clang
      -DCMAKE_CXX_FLAGS=-fsanitize=thread)
    ;;
  shared)
    # This is also where the runtime's tests meet the deterministic build.
    options+=(-DBUILD_SHARED_LIBS=ON -DTENDON_DETERMINISTIC=ON)
    targets=(test-{golden,c,c-api,cli,runtime})
    tests='^(golden|c|c-api|cli|runtime)$'
    ;;
  libcxx)
    # The nearest that Debian has to Apple's and Microsoft's libraries: no from_chars for doubles,
    # and array iterators that are not pointers. Each source is compiled alone, which shows one that
    # leans on another's includes. Debian's Draco, fmt, RapidCheck and yaml-cpp are built for the
    # other library. It also has glm as many engines do, with intrinsics, which make nothing constexpr.
    flags="-stdlib=libc++ -D_LIBCPP_ABI_USE_WRAP_ITER_IN_STD_ARRAY -D_LIBCPP_ABI_USE_WRAP_ITER_IN_STD_STRING_VIEW"
    options+=(-DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_FLAGS="$flags -DGLM_FORCE_INTRINSICS"
      -DCMAKE_CXX_FLAGS_RELEASE=-O0 -DTENDON_UNITY_BUILD=OFF
      -DTENDON_BUILD_DEMO=ON -DCMAKE_DISABLE_FIND_PACKAGE_{draco,fmt,rapidcheck,yaml-cpp}=ON)
    ;;
  aarch64 | windows)
    "for_$1"
    source=$here
    targets+=(tendon)
    ;;
  *) echo "$0: no such port: $1" >&2 && exit 2 ;;
esac

cmake -S "$source" -B "$build" -G Ninja --no-warn-unused-cli "${options[@]}" >/dev/null
cmake --build "$build" --parallel "$(nproc)" --target "${targets[@]}" -- -k 0
ctest --test-dir "$build" --verbose --no-tests=error -R "$tests" |
  grep -E 'ok: |kernels:|test cases:|Test +#|tests passed|ERROR|FAILED|WARNING'
