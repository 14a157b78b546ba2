# A game's project, as a user would write it. check.sh builds it; Tendon's own build does not.
cmake_minimum_required(VERSION 3.25)
project(game C CXX)

if(TENDON_GIT_URL)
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
tendon_add_assets(game_assets OUTPUT assets/slide.tendon SOURCES slide.bvh OPTIONS --strict)
