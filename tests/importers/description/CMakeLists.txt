tendon_add_test(description animator_test.cpp apart_test.cpp clips_test.cpp curves_test.cpp
  errors_test.cpp game_test.cpp ik_test.cpp matching_test.cpp notes_test.cpp sockets_test.cpp)
target_link_libraries(test-description PRIVATE tendon_test_figures)
target_compile_definitions(test-description PRIVATE TENDON_DOCS="${PROJECT_SOURCE_DIR}/docs")
