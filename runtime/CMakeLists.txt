get_target_property(hwy_is_headers hwy::hwy TENDON_HEADERS_ONLY)
if(hwy_is_headers)
  message(STATUS "Tendon: Highway has no library here to ask the CPU what it can do, so the kernels "
    "use only the instructions that the compiler's flags allow")
endif()

add_library(tendon_runtime)
add_library(tendon::runtime ALIAS tendon_runtime)
tendon_set_options(tendon_runtime)
target_include_directories(tendon_runtime
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(tendon_runtime PUBLIC glm::glm PRIVATE hwy::hwy)

add_library(tendon_runtime_options INTERFACE)
target_link_libraries(tendon_runtime_options INTERFACE glm::glm hwy::hwy)
target_compile_definitions(tendon_runtime_options
  INTERFACE $<$<BOOL:${TENDON_DETERMINISTIC}>:TENDON_DETERMINISTIC>)
# With a section for each function, a linker can leave out those that a game does not call.
if(MSVC)
  target_compile_options(tendon_runtime_options INTERFACE /Gy)
else()
  target_compile_options(tendon_runtime_options
    INTERFACE -fno-rtti -ffunction-sections -fdata-sections)
endif()

tendon_begin_layers(LIBRARY tendon_runtime PREFIX tendon_runtime_
  SOURCES ${CMAKE_CURRENT_SOURCE_DIR}/src API_PATH tendon LINK tendon_runtime_options)
file(GLOB c_headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/include/tendon
  include/tendon/c/*.h)

# From the bottom up. docs/architecture.md says what each is for.
tendon_add_layer(base
  API determinism.hpp glm_switches.hpp limits.hpp math.hpp misuse.hpp modes.hpp result.hpp view.hpp)
tendon_add_layer(blob USES base)
tendon_add_layer(kernels USES blob API skin_output.hpp)
tendon_add_layer(core USES kernels API asset.hpp blend.hpp clip.hpp crowd.hpp gpu.hpp mesh.hpp
  mixing.hpp palette.hpp pose.hpp sample.hpp skeleton.hpp skinning.hpp)
tendon_add_layer(play USES core API blend_space.hpp inertializer.hpp playback.hpp)
tendon_add_layer(ik USES play API foot_lock.hpp ik.hpp)
tendon_add_layer(springs USES play API springs.hpp)
tendon_add_layer(sharing USES play API owned_clip.hpp skeleton_map.hpp)
tendon_add_layer(body USES play)
tendon_add_layer(retarget USES body API retarget.hpp)
tendon_add_layer(matching USES ik API motion_database.hpp motion_matcher.hpp)
tendon_add_layer(animator USES matching sharing API animator.hpp animator_graph.hpp clip_overrides.hpp)
tendon_add_layer(frame USES animator springs API character.hpp)
tendon_add_layer(c USES frame retarget API tendon.hpp tendon.h ${c_headers})
include(tuning.cmake)

math(EXPR version
  "${PROJECT_VERSION_MAJOR} * 10000 + ${PROJECT_VERSION_MINOR} * 100 + ${PROJECT_VERSION_PATCH}")
target_compile_definitions(tendon_runtime_c PRIVATE TENDON_VERSION=${version})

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

if(TENDON_BUILD_C_SHARED)
  include(c_shared.cmake)
endif()
