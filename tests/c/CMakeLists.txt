# The C API against the C++ one, on the golden blobs. tests/golden/c_test.c compiles it as C.

add_executable(test-c-api errors_test.cpp memory_test.cpp parity_test.cpp wrong_arguments_test.cpp)
tendon_set_test_options(test-c-api)
target_link_libraries(test-c-api PRIVATE tendon_test_support)
add_test(NAME c-api COMMAND test-c-api WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests/golden)
