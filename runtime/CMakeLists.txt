get_target_property(hwy_is_headers hwy::hwy TENDON_HEADERS_ONLY)
if(hwy_is_headers)
  message(STATUS "Tendon: Highway has no library here to ask the CPU what it can do, so the kernels "
    "use only the instructions that the compiler's flags allow")
endif()

set(kernels
  src/kernels/bounds.cpp
  src/kernels/crowd.cpp
  src/kernels/curves.cpp
  src/kernels/decode.cpp
  src/kernels/hierarchy.cpp
  src/kernels/mix.cpp
  src/kernels/search.cpp
  src/kernels/skin.cpp
)
set(c_api
  src/c/animator.cpp
  src/c/asset.cpp
  src/c/base.cpp
  src/c/blend.cpp
  src/c/clip.cpp
  src/c/crowd.cpp
  src/c/handles.cpp
  src/c/ik.cpp
  src/c/matching.cpp
  src/c/mesh.cpp
  src/c/playback.cpp
  src/c/pose.cpp
  src/c/retarget.cpp
  src/c/skinning.cpp
)
add_library(tendon_runtime
  ${kernels}
  ${c_api}
  src/animator/advance.cpp
  src/animator/animator.cpp
  src/animator/clip_overrides.cpp
  src/animator/events.cpp
  src/animator/machine.cpp
  src/animator/posing.cpp
  src/animator/saved.cpp
  src/animator/slots.cpp
  src/animator/state.cpp
  src/animator/transitions.cpp
  src/asset.cpp
  src/blend.cpp
  src/blend_space.cpp
  src/blob/format.cpp
  src/blob/open.cpp
  src/blob/validate_animator.cpp
  src/blob/validate_clip.cpp
  src/blob/validate_mesh.cpp
  src/blob/validate_motion.cpp
  src/blob/validate_skeleton.cpp
  src/blob/validate_springs.cpp
  src/clip.cpp
  src/crowd.cpp
  src/determinism/elementary.cpp
  src/determinism/series.cpp
  src/ik/aim.cpp
  src/ik/chain.cpp
  src/ik/foot_lock.cpp
  src/ik/placing.cpp
  src/ik/two_bone.cpp
  src/inertializer.cpp
  src/joint_names.cpp
  src/loaded/clip_builder.cpp
  src/loaded/owned_clip.cpp
  src/loaded/rebind.cpp
  src/loaded/skeleton_map.cpp
  src/matching/control.cpp
  src/matching/database.cpp
  src/matching/motion_matcher.cpp
  src/matching/posing.cpp
  src/matching/query.cpp
  src/math.cpp
  src/mesh.cpp
  src/misuse.cpp
  src/mixer.cpp
  src/palette.cpp
  src/playback.cpp
  src/pose.cpp
  src/retarget/by_name.cpp
  src/retarget/by_shape.cpp
  src/retarget/figure.cpp
  src/retarget/humanoid.cpp
  src/retarget/names.cpp
  src/retarget/pairs.cpp
  src/retarget/plan.cpp
  src/retarget/retargeter.cpp
  src/retarget/stance.cpp
  src/retarget/twist.cpp
  src/sample.cpp
  src/skeleton.cpp
  src/skinning.cpp
  src/springs.cpp
  src/velocity_space.cpp
  src/warp.cpp
)
add_library(tendon::runtime ALIAS tendon_runtime)
tendon_set_options(tendon_runtime)
target_include_directories(tendon_runtime
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(tendon_runtime PUBLIC glm::glm PRIVATE hwy::hwy)
if(TENDON_DETERMINISTIC)
  target_compile_definitions(tendon_runtime PRIVATE TENDON_DETERMINISTIC)
endif()

# For a program that uses only tendon.h. It passes on neither C++20 nor glm.
add_library(tendon_c INTERFACE)
add_library(tendon::c ALIAS tendon_c)
target_include_directories(tendon_c INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(tendon_c INTERFACE $<LINK_ONLY:tendon_runtime>)
if(NOT BUILD_SHARED_LIBS)
  # A project that has no C++ in it links with the C compiler, which leaves these out.
  set(cxx_libraries ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
  list(FILTER cxx_libraries INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
  foreach(library ${cxx_libraries})
    target_link_libraries(tendon_c INTERFACE $<$<LINK_LANGUAGE:C>:${library}>)
  endforeach()
endif()

# Each kernel includes itself once for each instruction set, so it must be compiled alone.
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(NOT MSVC)
  target_compile_options(tendon_runtime PRIVATE -fno-exceptions -fno-rtti)
  # These run many times a frame on small values, which must stay in registers and not pass
  # through memory, and none reads errno.
  set(scalar_options $<$<NOT:$<CONFIG:Debug>>:-O3> -fno-math-errno -fno-trapping-math)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    list(APPEND scalar_options --param=max-inline-insns-auto=1000 --param=max-inline-insns-single=1000)
  endif()
  set_source_files_properties(
    src/animator/advance.cpp src/blend_space.cpp src/ik/two_bone.cpp src/mixer.cpp src/playback.cpp
    src/springs.cpp
    PROPERTIES COMPILE_OPTIONS "${scalar_options}")
  # The kernels' short loops over rows and axes must unroll, for the same reason.
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O3>)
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
