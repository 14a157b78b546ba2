# A game's project, as a user would write it. check.sh builds it; Tendon's own build does not.
cmake_minimum_required(VERSION 3.25)
project(game C CXX)

if(TENDON_GIT_URL)
  # An engine that brings its own glm and Highway, under the names that their own builds give them.
  add_library(glm INTERFACE)
  add_library(glm::glm ALIAS glm)
  find_library(highway hwy REQUIRED)
  add_library(hwy INTERFACE)
  target_link_libraries(hwy INTERFACE ${highway})
  set(CMAKE_DISABLE_FIND_PACKAGE_glm ON)
  set(CMAKE_DISABLE_FIND_PACKAGE_hwy ON)
  # Tendon is compiled with the switches of the engine's glm.
  target_compile_definitions(glm INTERFACE GLM_FORCE_INTRINSICS GLM_FORCE_DEPTH_ZERO_TO_ONE)

  include(FetchContent)
  FetchContent_Declare(tendon GIT_REPOSITORY ${TENDON_GIT_URL} GIT_TAG ${TENDON_GIT_TAG})
  FetchContent_MakeAvailable(tendon)
else()
  find_package(tendon 1.0 REQUIRED COMPONENTS runtime importers)
  add_executable(pipeline pipeline.cpp)
  target_link_libraries(pipeline PRIVATE tendon::importers)
endif()

add_executable(game game.cpp)
target_compile_options(game PRIVATE -fno-exceptions -fno-rtti)
target_link_libraries(game PRIVATE tendon::runtime)

add_executable(older_engine older_engine.cpp)
set_target_properties(older_engine PROPERTIES CXX_STANDARD 17)
target_link_libraries(older_engine PRIVATE tendon::c)

tendon_add_assets(game_assets OUTPUT assets/slide.tendon SOURCES slide.bvh OPTIONS --strict)
add_subdirectory(props)
