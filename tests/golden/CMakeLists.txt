# These need only the runtime, so they also run where the importers are not built.

find_package(Threads REQUIRED)

add_executable(test-golden golden_test.cpp ../support/exercise.cpp)
tendon_set_test_options(test-golden)
target_link_libraries(test-golden PRIVATE tendon_test_support Threads::Threads)
add_test(NAME golden COMMAND test-golden WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

add_executable(test-c c_test.c)
set_target_properties(test-c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(test-c PRIVATE -Wall -Wextra -Wpedantic)
target_link_libraries(test-c PRIVATE tendon::c)
add_test(NAME c COMMAND test-c format1.tendon leaf.tendon flag.tendon
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
