#!/usr/bin/env bash
# Builds the npm package and the page, and then serves, tests or benchmarks them. ./run web starts
# this, once the native command and the project's character are built.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
PATH=$PWD/node_modules/.bin:$PATH
work=build/web
site=$work/site
sources=(runtime/web/src {bench,demo,tests}/web tests/ports/wasi.js)

[[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --no-audit --no-fund

cmake -S runtime/web -B $work/module -G Ninja --toolchain "$PWD/cmake/wasm32.cmake" \
  -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-O2 \
  -DCMAKE_COMPILE_WARNING_AS_ERROR="${TENDON_WARNINGS_AS_ERRORS:-OFF}" >/dev/null
cmake --build $work/module --parallel "$(nproc)"
tsc --project runtime/web
cp $work/module/tendon.wasm runtime/web/dist
cp LICENSE runtime/web

for_browser() { esbuild --bundle --format=esm --log-level=warning --outdir=$site "$@"; }
for_node() { for_browser --platform=node --packages=external --outdir=$work/node "$@"; }

for_browser --outdir=runtime/web/dist --target=es2022 --loader:.wasm=binary \
  --external:./{native,index}.js runtime/web/development.js
for_browser demo/web/page.ts
cp demo/web/index.html runtime/web/dist/tendon.wasm build/release/share/tendon/character.tendon $site
echo '<!doctype html><link rel="icon" href="data:,">' >$site/empty.html

case ${1:-} in
  # Without the watch, it would stop as soon as its input was closed.
  "") exec esbuild --watch=forever --servedir=$site --serve=127.0.0.1:8000 ;;
  --pack) npm pack --workspace runtime/web --pack-destination $work ;;
  --bench)
    for_browser bench/web/mixer.ts
    for_node bench/web/main.ts
    node $work/node/main.js "${@:2}"
    ;;
  --test)
    tsc
    eslint --max-warnings 0 "${sources[@]}"
    prettier --check "${sources[@]}" eslint.config.js
    for_browser tests/web/probe.ts
    for_node tests/web/*.test.ts
    node --test --test-reporter=spec $work/node/*.test.js
    echo "The tests that use a browser, again in Firefox:"
    grep -l startBrowser $work/node/*.test.js |
      TENDON_BROWSER=firefox xvfb-run --auto-servernum xargs node --test --test-reporter=spec
    echo "The adapter's tests, again with the oldest three.js that the package accepts:"
    oldest=--alias:three=three-oldest
    for_browser $oldest tests/web/probe.ts
    for_browser $oldest --platform=node --external:esbuild --external:playwright-core \
      --outdir=$work/oldest tests/web/{browser,figure,fit,mixer,vrm}.test.ts
    cp runtime/web/dist/tendon.wasm $work/oldest
    node --test --test-reporter=spec $work/oldest/*.test.js
    echo "The screenshots are $work/figure.png and $work/crowd.png."
    ;;
  *) echo "usage: ./run web [--test | --pack | --bench [FILE.glb [CLIP CLIP]]]" >&2 && exit 2 ;;
esac
