tendon_require_libraries(stb::stb)

tendon_add_test(character character_test.cpp)
target_link_libraries(test-character PRIVATE tendon_demo)
add_dependencies(test-character tendon_character)

add_executable(test-demo gpu_skinning_test.cpp modes_test.cpp program_test.cpp)
tendon_set_test_options(test-demo)
target_link_libraries(test-demo PRIVATE tendon_test_support tendon_demo stb::stb)
target_compile_definitions(test-demo PRIVATE DEMO_PROGRAM="$<TARGET_FILE:tendon-demo>")
add_dependencies(test-demo tendon-demo)

find_program(TENDON_XVFB_RUN xvfb-run)
if(TENDON_XVFB_RUN)
  add_test(NAME demo COMMAND ${TENDON_XVFB_RUN} -a -s "-screen 0 1024x768x24 -dpi 96 -noreset"
    $<TARGET_FILE:test-demo>)
  set_tests_properties(demo PROPERTIES ENVIRONMENT SDL_VIDEODRIVER=x11)
else()
  add_test(NAME demo COMMAND ${CMAKE_COMMAND} -E echo "skipped: xvfb-run is not installed")
  set_tests_properties(demo PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
endif()
