#!/bin/sh
# with_translators.sh COMMAND...: runs it if glslang and SPIRV-Cross are there. They are looked for
# now, since they may have been installed after CMake ran.
for program in glslangValidator spirv-cross; do
  command -v $program >/dev/null || { echo "skipped: $program is not installed" && exit; }
done
exec "$@"
