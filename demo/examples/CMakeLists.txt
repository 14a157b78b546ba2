# Works as part of Tendon's build, and by itself against an installed Tendon:
#
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=/where/tendon/is/installed
#   cmake --build build
cmake_minimum_required(VERSION 3.25)
project(tendon_examples LANGUAGES C CXX)

if(PROJECT_IS_TOP_LEVEL)
  find_package(tendon 1.2 REQUIRED)
endif()

add_executable(example-joint-position joint_position.cpp)
target_link_libraries(example-joint-position PRIVATE tendon::runtime)

add_executable(example-write-obj write_obj.c)
target_link_libraries(example-write-obj PRIVATE tendon::c)

find_package(Bullet QUIET)
if(BULLET_FOUND)
  add_executable(example-ragdoll ragdoll.cpp)
  target_include_directories(example-ragdoll SYSTEM PRIVATE ${BULLET_INCLUDE_DIRS})
  target_link_libraries(example-ragdoll PRIVATE tendon::runtime ${BULLET_LIBRARIES})
else()
  message(STATUS "Leaving out the ragdoll example: it needs Bullet (libbullet-dev)")
endif()

set(OpenGL_GL_PREFERENCE GLVND)
find_package(OpenGL QUIET)
find_package(SDL2 2.0.18 QUIET)
if(WIN32)
  message(STATUS "Leaving out the examples that draw: on Windows they need an OpenGL loader")
elseif(NOT TARGET OpenGL::GL OR NOT TARGET SDL2::SDL2)
  message(WARNING "Leaving out the examples that draw: they need SDL2 and OpenGL (libsdl2-dev)")
else()
  # The shaders are built in as strings, so that the programs run from any folder.
  find_file(TENDON_GLSL tendon.glsl REQUIRED NO_CACHE PATH_SUFFIXES share/tendon runtime/shaders
    HINTS ${tendon_SOURCE_DIR} ${tendon_DIR}/../../.. ${tendon_DIR}/../../../..)
  file(READ ${TENDON_GLSL} skinning)
  file(READ character.vert vertex)
  file(READ character.frag fragment)
  file(CONFIGURE OUTPUT shaders.hpp @ONLY CONTENT [[
#pragma once
inline constexpr const char* kTendonGlsl = R"glsl(@skinning@)glsl";
inline constexpr const char* kCharacterVert = R"glsl(@vertex@)glsl";
inline constexpr const char* kCharacterFrag = R"glsl(@fragment@)glsl";
]])
  set_property(DIRECTORY APPEND PROPERTY
    CMAKE_CONFIGURE_DEPENDS ${TENDON_GLSL} character.vert character.frag)

  add_executable(example-draw-character draw_character.cpp)
  add_executable(example-drive-animator drive_animator.cpp)
  foreach(example example-draw-character example-drive-animator)
    target_include_directories(${example} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${example} PRIVATE tendon::runtime SDL2::SDL2 OpenGL::GL)
  endforeach()
endif()

# The rest is for Tendon's own build. Leave it out of your project.
if(NOT PROJECT_IS_TOP_LEVEL)
  get_directory_property(examples BUILDSYSTEM_TARGETS)
  foreach(example ${examples})
    tendon_set_options(${example})
    tendon_compile_quickly(TARGET ${example})
    set_target_properties(${example} PROPERTIES UNITY_BUILD OFF)
  endforeach()
  set_target_properties(example-write-obj PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)  # They are C++.
  if(TENDON_INSTALL)
    install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DOCDIR}/demo/examples)
  endif()
endif()
