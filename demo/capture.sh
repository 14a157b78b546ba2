#!/bin/sh
# Records docs/images/demo.gif: the character on its tour, then a crowd. Needs ImageMagick.
# Usage: demo/capture.sh [TENDON_DEMO [OUT.gif]]
set -eu

root=$(dirname "$0")/..
demo=${1:-$root/build/release/bin/tendon-demo}
out=${2:-$root/docs/images/demo.gif}
frames=$(mktemp -d)
trap 'rm -r "$frames"' EXIT

record() {
  name=$1
  shift
  "$demo" --screenshot "$frames/$name.png" --size 512x288 --no-panels "$@"
}

record a --mode play --time 1.3 --frames 84 --view 3,9,1.15
record b --mode crowd --count 200 --time 2 --frames 22 --view 20,13,1.3

mkdir -p "$(dirname "$out")"
# Dithering would change most pixels in every frame, which GIF stores badly.
convert -delay 5 -loop 0 "$frames"/*.png +dither -colors 48 "$out"
echo "wrote $out"
