# Each example of docs/gpu.md starts with a comment that names it, and becomes a file of that name.
set(page ${PROJECT_SOURCE_DIR}/docs/gpu.md)
set(examples ${CMAKE_CURRENT_BINARY_DIR}/gpu.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} text)
while(text MATCHES "```[a-z+]+\n(([^`]|`[^`])*)```(.*)")
  set(code "${CMAKE_MATCH_1}")
  set(text "${CMAKE_MATCH_3}")
  if(NOT code MATCHES "^(//|#) ([a-z_]+\\.[a-z]+)\n")
    message(FATAL_ERROR "An example in docs/gpu.md has no name, so no test can run it:\n${code}")
  endif()
  file(CONFIGURE OUTPUT ${examples}/${CMAKE_MATCH_2} CONTENT "@code@" @ONLY)
endwhile()

add_library(tendon_shader_cases STATIC cases.cpp)
tendon_set_test_options(tendon_shader_cases)
target_include_directories(tendon_shader_cases
  PUBLIC .. ${CMAKE_CURRENT_BINARY_DIR} PRIVATE ${PROJECT_SOURCE_DIR}/demo/examples)
target_link_libraries(tendon_shader_cases PUBLIC tendon::importers fmt::fmt)
target_compile_definitions(tendon_shader_cases
  PRIVATE CHARACTER="${PROJECT_BINARY_DIR}/share/tendon/character.tendon")
add_dependencies(tendon_shader_cases tendon_character)

add_executable(print-shader-cases print_cases.cpp)
tendon_set_test_options(print-shader-cases)
target_link_libraries(print-shader-cases PRIVATE tendon_shader_cases)

add_executable(test-shaders shaders_test.cpp)
tendon_set_test_options(test-shaders)
target_link_libraries(test-shaders PRIVATE tendon_shader_cases tendon_test_support tendon_demo)
target_compile_definitions(test-shaders PRIVATE EXAMPLES="${examples}")

add_test(NAME shaders-glsl COMMAND test-shaders --test-suite=glsl)
add_test(NAME shaders-translated
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/with_translators.sh $<TARGET_FILE:test-shaders>
    --test-suite=translated)
set_tests_properties(shaders-glsl shaders-translated PROPERTIES
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} SKIP_REGULAR_EXPRESSION "skipped: ")
