#!/usr/bin/env bash
# lockstep.sh PLATFORM...: builds the runtime with TENDON_DETERMINISTIC for each of gcc, clang,
# native, aarch64, windows and wasm that is named, plays session.cpp on each of its instruction sets,
# and fails unless all give one hash.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(dirname "$(dirname "$here")")
source "$here/platforms.sh"
cd "$root"
blobs=(tests/golden/{format1,format2,wanderer}.tendon
  build/release/share/tendon/{character,steering}.tendon)
hashes=build/lockstep/hashes.txt

for_gcc() { options+=(-DCMAKE_CXX_COMPILER=g++); }
for_clang() { options+=(-DCMAKE_CXX_COMPILER=clang++-19); }
# With every instruction of this machine allowed outside the kernels too, fused ones among them.
for_native() { for_clang && options+=(-DCMAKE_CXX_FLAGS=-march=native); }

mkdir -p build/lockstep
: >$hashes
for platform in "$@"; do
  build=$root/build/lockstep/$platform
  options=(-DLOCKSTEP=ON -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-O2)
  emulator=()
  "for_$platform"
  cmake -S "$here" -B "$build" -G Ninja --no-warn-unused-cli "${options[@]}" >/dev/null
  cmake --build "$build" --parallel "$(nproc)" --target session >&2
  "${emulator[@]}" "$build"/session/* "${blobs[@]}" | tr -d '\r' | sed "s/$/, $platform/" | tee -a $hashes
done

if [[ $(cut -d ' ' -f 1 $hashes | sort -u | wc -l) != 1 ]]; then
  echo "lockstep: the hashes differ" >&2
  exit 1
fi
echo "ok: $(wc -l <$hashes) runs gave one hash"
