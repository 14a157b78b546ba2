# The runtime's tests for another platform; run.sh sets it up. They make their blobs with the
# compiler, which is built here without the parsers and the libraries that those need.

cmake_minimum_required(VERSION 3.25)
project(tendon_ports LANGUAGES C CXX)
enable_testing()

find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
# Debian has no libraries for MinGW: not Highway's, nor meshoptimizer or RapidCheck.
if(WIN32)
  add_library(highway STATIC stand_in/highway.cpp)
  target_link_libraries(highway PRIVATE hwy::hwy)
  target_link_libraries(hwy::hwy INTERFACE highway)
endif()

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
set(TENDON_BUILD_TESTS ON)
add_subdirectory(${root} tendon)

file(GLOB_RECURSE compiler CONFIGURE_DEPENDS ${root}/importers/compile/*.cpp)
set(scene curve geometry names pairing sampled_motion transform)
list(TRANSFORM scene REPLACE .+ ${root}/importers/scene/\\0.cpp)
file(GLOB tests CONFIGURE_DEPENDS ${root}/tests/runtime/*_test.cpp)
list(FILTER tests EXCLUDE REGEX "/(allocation|property)_test.cpp$")

add_executable(test-runtime ${compiler} ${scene} ${tests}
  ${root}/importers/text/name_list.cpp
  ${root}/importers/text/report.cpp
  ${root}/importers/text/unicode.cpp
  ${root}/tests/importers/retarget/retargeter_test.cpp
  ${root}/tests/support/exercise.cpp
  ${root}/tests/support/figures.cpp
  ${root}/tests/support/platform.cpp)
tendon_set_options(test-runtime)
target_include_directories(test-runtime PRIVATE
  ${root}/importers ${root}/importers/include ${root}/runtime/src)
target_compile_definitions(test-runtime PRIVATE FMT_HEADER_ONLY)
target_link_libraries(test-runtime PRIVATE tendon_test_support fmt::fmt hwy::hwy)
add_test(NAME runtime COMMAND test-runtime)

if(WIN32)
  target_include_directories(test-runtime PRIVATE stand_in)
else()
  find_package(meshoptimizer REQUIRED)
  find_package(rapidcheck REQUIRED)
  target_sources(test-runtime PRIVATE ${root}/tests/runtime/property_test.cpp)
  target_link_libraries(test-runtime PRIVATE meshoptimizer::meshoptimizer rapidcheck)
endif()
