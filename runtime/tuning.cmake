# Options for the sources that decide the runtime's speed.

# Each kernel includes itself once for each instruction set, so it must be compiled alone.
foreach(layer kernels ik springs)
  file(GLOB own CONFIGURE_DEPENDS RELATIVE ${layers_SOURCES}
    src/${layer}/*_kernel.cpp src/kernels/*.cpp)
  list(FILTER own INCLUDE REGEX ^${layer}/)
  tendon_show_headers(tendon_runtime_${layer} PRIVATE ${layers_SOURCES} ${own})
  list(APPEND kernels ${own})
endforeach()
list(TRANSFORM kernels PREPEND src/)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(NOT MSVC)
  # These run many times a frame on small values, which must stay in registers and not pass
  # through memory, and none reads errno.
  set(scalar_options $<$<NOT:$<CONFIG:Debug>>:-O3> -fno-math-errno -fno-trapping-math)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    list(APPEND scalar_options --param=max-inline-insns-auto=1000 --param=max-inline-insns-single=1000)
  endif()
  set_source_files_properties(
    src/animator/advance.cpp src/core/mixer.cpp src/play/blend_space.cpp src/play/playback.cpp
    PROPERTIES COMPILE_OPTIONS "${scalar_options}")
  # The kernels' short loops over rows and axes must unroll, for the same reason. The solvers have few.
  set(unrolled ${kernels})
  list(FILTER unrolled INCLUDE REGEX ^src/kernels/)
  set_source_files_properties(${unrolled} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O3>)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # Its own AVX-512 header sets these off. Highway hides them, but not if glm included that first.
  set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS -Wno-uninitialized -Wno-maybe-uninitialized)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64" AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Highway marks its NEON code +crypto, and g++ will not inline that into implicit constructors.
  set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS -march=armv8-a+crypto)
endif()
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # On Windows, g++ aligns the stack to only 16 bytes, and yet spills wider vectors as if aligned.
  set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS -Wa,-muse-unaligned-vector-move)
endif()
# Each kernel inlines into a few vast functions, which with coverage and UBSan's messages take
# minutes to compile. So they go without those two, and a failed check of UBSan's only traps.
if(TENDON_BUILD_FUZZERS)
  set_source_files_properties(${kernels} PROPERTIES COMPILE_FLAGS
    "-fno-sanitize=all -fsanitize=address,undefined -fno-sanitize=vptr -fsanitize-trap=undefined \
    -fsanitize-address-outline-instrumentation")
endif()
