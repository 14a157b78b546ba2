# Runs the programs of demo/examples as a user would, and the README's example.

add_executable(test-examples examples_test.cpp)
tendon_set_test_options(test-examples)
target_link_libraries(test-examples PRIVATE tendon_test_support)
target_compile_definitions(test-examples PRIVATE PROGRAMS="$<TARGET_FILE_DIR:tendon>"
  CHARACTER="${PROJECT_BINARY_DIR}/share/tendon/character.tendon")
add_dependencies(test-examples tendon tendon_character example-joint-position example-write-obj)
if(TARGET example-ragdoll)
  add_dependencies(test-examples example-ragdoll)
  target_compile_definitions(test-examples PRIVATE HAS_RAGDOLL)
else()
  tendon_skip_test(example-ragdoll "Bullet was not found")
endif()
add_test(NAME examples COMMAND test-examples --test-suite-exclude=window)

file(READ ${PROJECT_SOURCE_DIR}/README.md readme)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md)
string(REGEX MATCH "```cpp\n([^`]*)```" found "${readme}")
file(CONFIGURE OUTPUT readme_example.hpp CONTENT "@CMAKE_MATCH_1@" @ONLY)
add_executable(test-readme readme_test.cpp)
tendon_set_test_options(test-readme)
target_include_directories(test-readme SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(test-readme PRIVATE tendon_test_support)
add_dependencies(test-readme tendon_character)
add_test(NAME readme COMMAND test-readme WORKING_DIRECTORY ${PROJECT_BINARY_DIR}/share/tendon)

if(TARGET example-draw-character AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  find_package(SDL2 REQUIRED)
  set(OpenGL_GL_PREFERENCE GLVND)
  find_package(OpenGL REQUIRED)
  add_library(tendon_test_film MODULE film.cpp)
  tendon_set_test_options(tendon_test_film)
  # The precompiled header was not made for a shared library.
  set_target_properties(tendon_test_film PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  target_link_libraries(tendon_test_film PRIVATE SDL2::SDL2 OpenGL::GL)
  target_compile_definitions(test-examples PRIVATE FILM="$<TARGET_FILE:tendon_test_film>")
  add_dependencies(test-examples tendon_test_film example-draw-character example-drive-animator)

  add_test(NAME examples-window COMMAND ${PROJECT_SOURCE_DIR}/tests/support/with_display.sh
    $<TARGET_FILE:test-examples> --test-suite=window)
  set_tests_properties(examples-window PROPERTIES SKIP_RETURN_CODE 77 RESOURCE_LOCK display)
endif()
