option(TENDON_BUILD_FUZZERS "Link the fuzz targets with libFuzzer; see the sanitize preset" OFF)
option(TENDON_UNITY_BUILD "Compile the sources of each target together, which is much faster" ON)
option(TENDON_PRECOMPILE_HEADERS "Share one precompiled header among the targets" OFF)

# The language level and warnings of Tendon's own targets. Only the level reaches users.
function(tendon_set_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF
    UNITY_BUILD ${TENDON_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
  if(MSVC)
    target_compile_options(${target} PRIVATE /utf-8 /bigobj /permissive-)
    # Microsoft's compiler fuses a product and a sum only when asked to, but clang-cl unless told not to.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang>:/clang:-ffp-contract=off>)
  else()
    # Fused multiply-adds are asked for by name, so that a blob's bytes do not depend on the CPU.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
  endif()
  # An engine's own copies of these are not system headers, but their warnings are not Tendon's.
  foreach(library glm::glm hwy::hwy)
    target_include_directories(${target} SYSTEM PRIVATE
      $<TARGET_PROPERTY:${library},INTERFACE_INCLUDE_DIRECTORIES>)
  endforeach()
  if(WIN32)
    target_compile_definitions(${target} PRIVATE NOMINMAX _CRT_SECURE_NO_WARNINGS)
  endif()
  # The runtime cannot share a header that was compiled with RTTI.
  if(TARGET tendon_headers AND NOT target MATCHES "^tendon_(.*headers$|runtime)")
    target_precompile_headers(${target} REUSE_FROM tendon_headers)
    tendon_make_position_independent(${target})  # As the header was compiled.
    target_compile_definitions(${target} PRIVATE $<TARGET_PROPERTY:tendon_headers,COMPILE_DEFINITIONS>)
  endif()
endfunction()

# Lets a static library go into a plug-in. Its functions still call and inline one another directly.
function(tendon_make_position_independent target)
  get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
  if(has_shared_libraries)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    if(NOT WIN32 AND NOT APPLE)
      # A program would get -fPIE, which a precompiled header for libraries does not fit.
      target_compile_options(${target} PRIVATE -fPIC -fno-semantic-interposition)
    endif()
  endif()
endfunction()

# tendon_compile_quickly(TARGET|SOURCE names...) turns the optimiser off, for code that takes far
# longer to optimise than it will ever run: tests, and the parsing of arguments.
function(tendon_compile_quickly kind)
  if(MSVC)
    return()
  endif()
  set_property(${kind} ${ARGN} APPEND PROPERTY COMPILE_OPTIONS -O0)
  # A precompiled header fits only code that is optimised as it was, or as it was not.
  if(kind STREQUAL SOURCE)
    set_property(SOURCE ${ARGN} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
  elseif(TARGET tendon_quick_headers AND NOT ARGN STREQUAL tendon_quick_headers)
    set_property(TARGET ${ARGN} PROPERTY PRECOMPILE_HEADERS_REUSE_FROM tendon_quick_headers)
    foreach(target ${ARGN})
      add_dependencies(${target} tendon_quick_headers)
    endforeach()
  endif()
endfunction()

# Holds g++ to -O1 for targets whose own code is a small part of any run. That takes a third off
# their time to compile.
function(tendon_optimise_lightly)
  foreach(target ${ARGN})
    target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O1>)
    # From g++ 13 on, a header that was compiled with -O2 does not fit them.
    if(TARGET tendon_light_headers AND NOT target STREQUAL tendon_light_headers)
      set_property(TARGET ${target} PROPERTY PRECOMPILE_HEADERS_REUSE_FROM tendon_light_headers)
      add_dependencies(${target} tendon_light_headers)
    endif()
  endforeach()
endfunction()

if(TENDON_PRECOMPILE_HEADERS)
  tendon_require_libraries(fmt::fmt)
  file(CONFIGURE OUTPUT headers.cpp CONTENT "")
  foreach(target tendon_headers tendon_light_headers tendon_quick_headers)
    add_library(${target} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/headers.cpp)
    tendon_set_options(${target})
    target_link_libraries(${target} PRIVATE fmt::fmt glm::glm)
    target_include_directories(${target} PRIVATE importers/include runtime/include)
    target_precompile_headers(${target} PRIVATE ${CMAKE_CURRENT_LIST_DIR}/precompiled.hpp)
    tendon_make_position_independent(${target})
    set_target_properties(${target} PROPERTIES PCH_INSTANTIATE_TEMPLATES ON UNITY_BUILD OFF)
  endforeach()
  tendon_compile_quickly(TARGET tendon_quick_headers)
  target_precompile_headers(tendon_quick_headers PRIVATE <fstream> <random>)
  tendon_optimise_lightly(tendon_light_headers)
endif()
