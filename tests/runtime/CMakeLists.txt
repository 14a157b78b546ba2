find_package(Threads REQUIRED)

tendon_add_test(runtime
  action_test.cpp
  animator_property_test.cpp
  animator_test.cpp
  blend_test.cpp
  blob_test.cpp
  character_test.cpp
  crowd_test.cpp
  deform_test.cpp
  ik_test.cpp
  matching_test.cpp
  playback_test.cpp
  reach_test.cpp
  sample_test.cpp
  save_test.cpp
  series_test.cpp
  skeleton_map_test.cpp
  slope_test.cpp
  slot_test.cpp
  springs_test.cpp
  travel_test.cpp
)
target_include_directories(test-runtime PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
target_link_libraries(test-runtime PRIVATE tendon_test_figures Threads::Threads)

find_package(rapidcheck QUIET)
if(rapidcheck_FOUND)
  target_sources(test-runtime PRIVATE property_test.cpp)
  target_link_libraries(test-runtime PRIVATE rapidcheck)
else()
  tendon_skip_test(properties "RapidCheck was not found")
endif()

# It replaces operator new, so it is a program of its own.
if(WIN32)
  tendon_skip_test(allocation "it needs aligned_alloc")
else()
  tendon_add_test(allocation allocation_test.cpp)
  target_link_libraries(test-allocation PRIVATE tendon_test_figures)
endif()
