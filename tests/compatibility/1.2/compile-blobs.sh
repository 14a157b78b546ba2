#!/bin/sh
# usage: compile-blobs.sh TENDON FOLDER. Compiles inputs/ into the blobs that the programs open.
# Release 1.2.0 made stored/ this way. Never make those again: their age is the test.
set -eu
tendon=$1
out=$(cd "$2" && pwd)
cd "$(dirname "$0")/inputs"
figure=../../1.1/inputs/figure.gltf
"$tendon" import $figure guard.json --tolerance 0.00002 --strict -o "$out/guard.tendon"
"$tendon" import $figure guard.json --clips-only --strict -o "$out/bow.tendon"
"$tendon" import $figure patched.json --textures none --strict -o "$out/patched.tendon"
"$tendon" import flag.gltf --strict -o "$out/flag.tendon"
