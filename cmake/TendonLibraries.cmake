# Finds the libraries that Tendon is built on, in its own build and in the installed package.

# tendon_find_library(NAME::NAME [PACKAGE name [VERSION least]] [OR targets...] [PKG_CONFIG module]
#                     [HEADER file [DEFINE macros...]])
#
# Makes sure that the target exists, if the library can be had. It takes the first of:
#   1. that target, or one of the OR targets, if the engine has defined it already;
#   2. the installed CMake package;
#   3. the pkg-config module, unless this is a cross build;
#   4. the folder that holds HEADER, for a library that also works from its headers alone. DEFINE
#      lists the macros that make it do so. The target then has the property TENDON_HEADERS_ONLY.
function(tendon_find_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PACKAGE;VERSION;PKG_CONFIG;HEADER" "OR;DEFINE")
  tendon_adopt_target(${target} ${arg_OR})
  if(NOT TARGET ${target} AND arg_PACKAGE)
    find_package(${arg_PACKAGE} ${arg_VERSION} QUIET)
    tendon_adopt_target(${target} ${arg_OR})
  endif()
  if(NOT TARGET ${target} AND arg_PKG_CONFIG AND NOT CMAKE_CROSSCOMPILING)
    find_package(PkgConfig QUIET)
    if(PKG_CONFIG_FOUND)
      pkg_check_modules(tendon_${arg_PKG_CONFIG} QUIET IMPORTED_TARGET ${arg_PKG_CONFIG})
      tendon_adopt_target(${target} PkgConfig::tendon_${arg_PKG_CONFIG})
    endif()
  endif()
  if(TARGET ${target} OR NOT arg_HEADER)
    return()
  endif()
  string(REGEX REPLACE "::.*" "" name ${target})
  find_path(TENDON_${name}_INCLUDE_DIR ${arg_HEADER} PATH_SUFFIXES ${name})
  if(TENDON_${name}_INCLUDE_DIR)
    add_library(${target} INTERFACE IMPORTED)
    set_target_properties(${target} PROPERTIES TENDON_HEADERS_ONLY TRUE
      INTERFACE_INCLUDE_DIRECTORIES "${TENDON_${name}_INCLUDE_DIR}"
      INTERFACE_COMPILE_DEFINITIONS "${arg_DEFINE}")
  endif()
endfunction()

# Lets `target` stand for the first of the other targets that exists.
function(tendon_adopt_target target)
  foreach(other ${ARGN})
    if(TARGET ${other} AND NOT TARGET ${target})
      add_library(${target} INTERFACE IMPORTED)
      target_link_libraries(${target} INTERFACE ${other})
    endif()
  endforeach()
endfunction()

# Looks for each of the targets, by every name and in every form that its library is known in.
function(tendon_find_libraries)
  foreach(target ${ARGN})
    if(target STREQUAL glm::glm)
      # An engine may link it too, since Tendon's public types are glm's.
      set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL ON)
      tendon_find_library(${target} PACKAGE glm OR glm glm::glm-header-only HEADER glm/glm.hpp)
      unset(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL)
    elseif(target STREQUAL hwy::hwy)
      tendon_find_library(${target} PACKAGE hwy OR hwy HEADER hwy/highway.h
        DEFINE HWY_COMPILE_ONLY_STATIC)
    elseif(target STREQUAL fmt::fmt)
      tendon_find_library(${target} PACKAGE fmt OR fmt fmt::fmt-header-only HEADER fmt/format.h
        DEFINE FMT_HEADER_ONLY)
    elseif(target STREQUAL nlohmann_json::nlohmann_json)
      tendon_find_library(${target} PACKAGE nlohmann_json OR nlohmann_json HEADER nlohmann/json.hpp)
    elseif(target STREQUAL utf8cpp::utf8cpp)
      tendon_find_library(${target} PACKAGE utf8cpp OR utf8cpp utf8::cpp HEADER utf8/checked.h)
    elseif(target STREQUAL CLI11::CLI11)
      tendon_find_library(${target} PACKAGE CLI11 OR CLI11 HEADER CLI/App.hpp)
    elseif(target STREQUAL FastFloat::fast_float)
      tendon_find_library(${target} PACKAGE FastFloat OR fast_float HEADER fast_float/fast_float.h)
    elseif(target STREQUAL meshoptimizer::meshoptimizer)
      tendon_find_library(${target} PACKAGE meshoptimizer OR meshoptimizer)
    elseif(target STREQUAL draco::draco)
      tendon_find_library(${target} PACKAGE draco OR draco draco_static draco::draco_static)
    elseif(target STREQUAL WebP::webp)
      tendon_find_library(${target} PACKAGE WebP OR webp PKG_CONFIG libwebp)
    elseif(target STREQUAL xxHash::xxhash)
      tendon_find_library(${target} OR xxhash HEADER xxhash.h)
    elseif(target STREQUAL TIFF::TIFF)
      # Earlier versions have one error handler for the whole program.
      tendon_find_library(${target} PACKAGE TIFF VERSION 4.5 OR TIFF::tiff tiff)
    elseif(target STREQUAL yaml-cpp::yaml-cpp)
      tendon_find_library(${target} PACKAGE yaml-cpp OR yaml-cpp)
    elseif(target STREQUAL doctest::doctest)
      tendon_find_library(${target} PACKAGE doctest OR doctest HEADER doctest/doctest.h)
    elseif(target STREQUAL stb::stb)
      # Debian builds stb as a library. Everywhere else it is headers alone.
      tendon_find_library(${target} PKG_CONFIG stb HEADER stb_image_write.h)
    else()
      string(REGEX REPLACE "::.*" "" package ${target})
      tendon_find_library(${target} PACKAGE ${package})
    endif()
  endforeach()
endfunction()

# The same, for targets that the build cannot do without.
function(tendon_require_libraries)
  tendon_find_libraries(${ARGN})
  foreach(target ${ARGN})
    if(NOT TARGET ${target})
      message(FATAL_ERROR "Tendon needs ${target}. Install it, add its prefix to "
        "CMAKE_PREFIX_PATH, or define that target before adding Tendon. See docs/integrating.md.")
    endif()
  endforeach()
endfunction()
