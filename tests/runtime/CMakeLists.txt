find_package(rapidcheck REQUIRED)
find_package(Threads REQUIRED)

tendon_add_test(runtime
  animator_test.cpp
  blend_test.cpp
  blob_test.cpp
  crowd_test.cpp
  deform_test.cpp
  ik_test.cpp
  playback_test.cpp
  property_test.cpp
  sample_test.cpp
)
target_include_directories(test-runtime PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
target_link_libraries(test-runtime PRIVATE tendon_test_figures rapidcheck Threads::Threads)

# It replaces operator new, so it is a program of its own.
tendon_add_test(allocation allocation_test.cpp)
target_link_libraries(test-allocation PRIVATE tendon_test_figures)
