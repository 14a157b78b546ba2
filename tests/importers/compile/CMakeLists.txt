tendon_add_test(compile compile_test.cpp detail_test.cpp long_clips_test.cpp size_test.cpp)
target_link_libraries(test-compile PRIVATE tendon_test_figures)
