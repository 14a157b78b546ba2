enable_language(C)
tendon_require_libraries(doctest::doctest)

function(tendon_set_test_options target)
  tendon_set_options(${target})
  tendon_compile_quickly(TARGET ${target})
endfunction()

add_library(tendon_test_support STATIC support/main.cpp support/files.cpp)
tendon_set_test_options(tendon_test_support)
# The fuzzers have a main function of their own, and link the rest of this library.
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(tendon_test_support PUBLIC .)
target_link_libraries(tendon_test_support PUBLIC doctest::doctest tendon::runtime)
target_compile_definitions(tendon_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# Lists a test that this build cannot have, so that its absence shows.
function(tendon_skip_test name reason)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${reason}")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
endfunction()

# tendon_add_test(NAME SOURCES...) makes the program test-NAME, which sees the importers' internals.
function(tendon_add_test name)
  add_executable(test-${name} ${ARGN})
  tendon_set_test_options(test-${name})
  target_link_libraries(test-${name} PRIVATE tendon_test_support)
  if(TENDON_BUILD_IMPORTERS)
    target_include_directories(test-${name} PRIVATE ${PROJECT_SOURCE_DIR}/importers)
    target_link_libraries(test-${name} PRIVATE tendon::importers fmt::fmt)
  endif()
  add_test(NAME ${name} COMMAND test-${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

add_subdirectory(c)
add_subdirectory(golden)

# Other builds link these. They are compiled here too, for the warnings and for clang-tidy.
add_library(tendon_other_builds OBJECT ports/session.cpp)
target_include_directories(tendon_other_builds PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
target_link_libraries(tendon_other_builds PRIVATE tendon::runtime hwy::hwy)
if(NOT MSVC)
  target_sources(tendon_other_builds PRIVATE ${PROJECT_SOURCE_DIR}/runtime/web/glue.c
    ${PROJECT_SOURCE_DIR}/runtime/web/mixer.c)
  target_compile_options(tendon_other_builds PRIVATE -Wall -Wextra -O0)
endif()

if(TENDON_BUILD_IMPORTERS)
  tendon_require_libraries(fmt::fmt)

  add_library(tendon_test_figures STATIC
    support/exercise.cpp support/figures.cpp support/platform.cpp)
  tendon_set_test_options(tendon_test_figures)
  target_include_directories(tendon_test_figures PUBLIC ${PROJECT_SOURCE_DIR}/importers)
  target_include_directories(tendon_test_figures PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
  target_link_libraries(tendon_test_figures PUBLIC tendon_test_support tendon::importers hwy::hwy)

  add_subdirectory(compatibility)
  add_subdirectory(docs)
  add_subdirectory(fuzz)
  add_subdirectory(layers)
  add_subdirectory(runtime)
  file(GLOB_RECURSE suites CONFIGURE_DEPENDS importers/*/CMakeLists.txt)
  foreach(suite ${suites})
    cmake_path(GET suite PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endif()
if(TENDON_BUILD_DEMO)
  add_subdirectory(demo)
  add_subdirectory(examples)
  add_subdirectory(shaders)
endif()

# tendon_tests builds all that CTest needs: every target here, but for the fuzzers' own.
add_custom_target(tendon_tests)
set(folders ${CMAKE_CURRENT_SOURCE_DIR})
while(folders)
  list(POP_FRONT folders folder)
  get_property(subfolders DIRECTORY ${folder} PROPERTY SUBDIRECTORIES)
  get_property(targets DIRECTORY ${folder} PROPERTY BUILDSYSTEM_TARGETS)
  list(APPEND folders ${subfolders})
  list(FILTER targets EXCLUDE REGEX "fuzz|^tendon_tests$")
  if(targets)
    add_dependencies(tendon_tests ${targets})
  endif()
endwhile()
