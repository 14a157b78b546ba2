# Counting and running the command, for a cli.sh. It goes on in an empty folder.
set -u
tendon=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
here=$(cd "$(dirname "$0")" && pwd)
source=$here/../../..
work=$(mktemp -d) || exit 2
trap 'rm -rf "$work"' EXIT
cd "$work" || exit 2
passed=0
failed=0
last=

ok() {
  if "$@" > /dev/null 2>&1; then passed=$((passed + 1)); else failed=$((failed + 1)); echo "FAILED${last:+ after tendon $last}: $*"; fi
}

# run STATUS ARGUMENT...: leaves what the command printed in `out` and `err`.
run() {
  expected=$1
  shift
  last=$*
  "$tendon" "$@" > out 2> err
  ok test $? -eq "$expected"
}

json() { ok jq -e 'def near(b): (. - b) | fabs < 0.002; '"$1" out; }

# holds FILTER ARGUMENT...: imports, and applies the filter to what `info` says of the result.
holds() {
  filter=$1
  shift
  run 0 import "$@" -o x.tendon
  "$tendon" info x.tendon --json > out 2> /dev/null
  json "$filter"
}

# exports FILE NAME...: the file of the npm package has each name.
exports() {
  file=$source/runtime/web/$1
  shift
  for name; do ok grep -qwF -- "$name" "$file"; done
}

summary() {
  echo "$passed passed, $failed failed"
  [ "$failed" -eq 0 ]
}
