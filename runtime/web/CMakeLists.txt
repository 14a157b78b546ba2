# The WebAssembly module of the npm package. Configure it with cmake/wasm32.cmake.

cmake_minimum_required(VERSION 3.25)
project(tendon_web LANGUAGES C CXX)

# WebAssembly cannot fuse a product and a sum anyway, so this costs next to nothing.
set(TENDON_DETERMINISTIC ON)
add_subdirectory(../.. tendon)

# A page downloads the module, so the layers that a frame spends little time in are kept small.
foreach(layer base blob play sharing matching animator frame c)
  target_compile_options(tendon_runtime_${layer} PRIVATE -Os)
endforeach()
target_compile_options(tendon_runtime_blob PRIVATE -Oz)

# The module holds only the functions of the C API that native.ts declares.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/native.ts)
file(READ src/native.ts declarations)
string(REGEX MATCHALL "\n  tendon_[a-z_0-9]+" exports "${declarations}")
list(TRANSFORM exports STRIP)
list(TRANSFORM exports PREPEND "LINKER:--export=")

add_executable(tendon_module glue.c mixer.c)
set_target_properties(tendon_module PROPERTIES OUTPUT_NAME tendon)
target_compile_options(tendon_module PRIVATE -Wall -Wextra)
target_link_libraries(tendon_module PRIVATE tendon::c)
target_link_options(tendon_module PRIVATE -mexec-model=reactor ${exports}
  LINKER:--export=calloc LINKER:--export=free LINKER:--strip-all LINKER:--compress-relocations
  LINKER:--wrap=vfprintf)
