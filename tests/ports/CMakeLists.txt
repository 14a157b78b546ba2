# Builds Tendon and its tests for another platform, or for lockstep.sh only the runtime and
# session.cpp. Like an engine, it defines some of the libraries itself.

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

if(LOCKSTEP)
  option(TENDON_DETERMINISTIC "Turn this off to see the hashes differ" ON)
  add_subdirectory(../.. tendon)
  tendon_require_libraries(glm::glm hwy::hwy)
  add_executable(session session.cpp)
  tendon_set_options(session)
  set_target_properties(session PROPERTIES RUNTIME_OUTPUT_DIRECTORY session)
  target_include_directories(session PRIVATE ../../runtime/src)
  target_link_libraries(session PRIVATE tendon::runtime hwy::hwy)
else()
  set(TENDON_BUILD_IMPORTERS ON)
  set(TENDON_BUILD_TESTS ON)
  set(TENDON_BUILD_C_SHARED ON)
  add_subdirectory(../.. tendon)
  add_test(NAME command COMMAND ${PROJECT_SOURCE_DIR}/command.sh
    ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:tendon>)
endif()
