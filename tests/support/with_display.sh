#!/bin/sh
# with_display.sh COMMAND...: runs it on a display of its own, or exits with CTest's code for a
# skipped test. Xvfb is looked for now, since it may have been installed after CMake ran.
if ! command -v xvfb-run >/dev/null; then
  echo "skipped: xvfb-run is not installed"
  exit 77
fi
SDL_VIDEODRIVER=x11 exec xvfb-run -a -s "-screen 0 1024x768x24 -dpi 96 -noreset" "$@"
