# Builds Tendon and its tests for another platform; run.sh sets it up. Like an engine, it defines
# some of the libraries itself.

cmake_minimum_required(VERSION 3.25)
project(tendon_ports LANGUAGES C CXX)
enable_testing()

# Debian has Highway's headers for MinGW, but not the library that asks the CPU what it can do.
# Tendon would build without it, but then only one of its kernels would be tested.
if(WIN32)
  find_path(highway_headers hwy/highway.h REQUIRED)
  add_library(hwy STATIC stand_in/highway.cpp)
  target_include_directories(hwy SYSTEM PUBLIC ${highway_headers})
endif()

set(TENDON_BUILD_IMPORTERS ON)
set(TENDON_BUILD_TESTS ON)
add_subdirectory(../.. tendon)

add_test(NAME command COMMAND ${PROJECT_SOURCE_DIR}/command.sh
  ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:tendon>)
