# A toolchain for WebAssembly with SIMD, from Debian's clang-19, wasi-libc and libc++-19-dev-wasm32.

set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang-19)
set(CMAKE_CXX_COMPILER clang++-19)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(CMAKE_CXX_COMPILER_TARGET wasm32-wasi)
set(CMAKE_C_FLAGS_INIT "-msimd128 -mbulk-memory -mnontrapping-fptoint")
set(CMAKE_CXX_FLAGS_INIT "${CMAKE_C_FLAGS_INIT} -fno-exceptions")
# The stack lies below the data, so that overflowing it traps.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,--stack-first,-z,stack-size=262144")
set(CMAKE_EXECUTABLE_SUFFIX_C .wasm)
set(CMAKE_EXECUTABLE_SUFFIX_CXX .wasm)

# Only headers are needed of glm and Highway. They are linked into a folder of their own, since
# this machine's C library lies beside them.
set(lent ${CMAKE_BINARY_DIR}/lent)
file(MAKE_DIRECTORY ${lent}/include)
foreach(library glm hwy)
  file(CREATE_LINK /usr/include/${library} ${lent}/include/${library} SYMBOLIC)
endforeach()
set(CMAKE_FIND_ROOT_PATH ${lent})
set(CMAKE_PREFIX_PATH /)
foreach(kind INCLUDE LIBRARY PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
