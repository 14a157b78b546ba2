#!/usr/bin/env bash
# Fuzzes with the programs of the sanitize preset. Corpora and findings stay in build/sanitize/fuzz,
# so each run goes on from the last.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build/sanitize
work=$build/fuzz
formats=(md5mesh md5anim bvh anim atom mov ma mb gltf glb vrm vrma fbx-ascii fbx-binary
  meta iff tiff json figure tendon save)
largest_input=32768

if (($# < 2)) || [[ " all ${formats[*]} " != *" $1 "* ]]; then
  cat >&2 <<END
usage: $0 FORMAT|all SECONDS [SEED_FOLDER...]

FORMAT is one of: ${formats[*]}
Files of that extension under the folders are seeds, up to $largest_input bytes each.
END
  exit 2
fi
[[ $1 == all ]] || formats=("$1")
seconds=$2
shift 2

# The two encodings of FBX share an extension.
suits() {
  case $1 in
    fbx-binary) grep -q '^Kaydara FBX Binary' "$2" ;;
    fbx-ascii) ! grep -q '^Kaydara FBX Binary' "$2" ;;
  esac
}

fuzz() {
  local format=$1 seed program=(fuzz-parser "--format=$1") names=(-iname "*.${1%-*}")
  shift
  case $format in
    tendon) program=(fuzz-blob) ;;
    figure | save) program=("fuzz-$format") ;;
  esac
  case $format in
    save) names+=(-o -name '*.state' -o -name '*.character') ;;
    tiff) names+=(-o -iname '*.tif') ;;
  esac
  mkdir -p "$work/$format"
  while IFS= read -r -d '' seed; do
    suits "$format" "$seed" || continue
    cp "$seed" "$work/$format/$(sha1sum <"$seed" | cut -d ' ' -f 1)"
  done < <(find "$work/seeds" "$root/tests/golden" "$@" -type f \( "${names[@]}" \) \
    -size "-${largest_input}c" -print0)

  echo "== $format"
  # With this much code, the entropic schedule costs more than running the inputs.
  "$build/bin/${program[0]}" "${program[@]:1}" "$work/$format" -max_total_time="$seconds" \
    -max_len=$largest_input -timeout=60 -rss_limit_mb=2048 -malloc_limit_mb=512 -verbosity=0 \
    -entropic=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix="$work/findings/$format-"
}

mkdir -p "$work/findings"
if [[ ! -d $work/seeds ]]; then
  mkdir "$work/seeds"
  TENDON_SEEDS=$work/seeds ctest --test-dir "$build" --parallel "$(nproc)" --quiet \
    --exclude-regex '^(runtime|cli)$'
fi
(cd "$work/seeds" && "$build/bin/fuzz-seeds")

export UBSAN_OPTIONS=${UBSAN_OPTIONS:-print_stacktrace=1}
failed=()
for format in "${formats[@]}"; do
  fuzz "$format" "$@" || failed+=("$format")
done
if ((${#failed[@]})); then
  echo "Faults in: ${failed[*]}. Their inputs are in $work/findings." >&2
  exit 1
fi
