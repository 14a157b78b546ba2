tendon_require_libraries(stb::stb)

tendon_add_test(character character_test.cpp)
target_link_libraries(test-character PRIVATE tendon_demo)
add_dependencies(test-character tendon_character)

add_executable(test-demo animator_panel_test.cpp crowd_test.cpp gpu_skinning_test.cpp
  layout_test.cpp materials_test.cpp opening_test.cpp play_test.cpp program_test.cpp
  session_test.cpp steer_test.cpp viewer_test.cpp)
tendon_set_test_options(test-demo)
target_link_libraries(test-demo PRIVATE tendon_test_support tendon_demo stb::stb)
target_compile_definitions(test-demo PRIVATE DEMO_PROGRAM="$<TARGET_FILE:tendon-demo>")
add_dependencies(test-demo tendon-demo)

add_test(NAME demo COMMAND ${PROJECT_SOURCE_DIR}/tests/support/with_display.sh $<TARGET_FILE:test-demo>)
set_tests_properties(demo PROPERTIES SKIP_RETURN_CODE 77 RESOURCE_LOCK display)
