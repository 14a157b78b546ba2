tendon_add_test(retarget figure_test.cpp import_test.cpp parts_test.cpp planting_test.cpp recognition_test.cpp
  reference_test.cpp retargeter_test.cpp)
target_link_libraries(test-retarget PRIVATE tendon_test_figures)
target_include_directories(test-retarget PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
target_compile_definitions(test-retarget PRIVATE TENDON_DOCS="${PROJECT_SOURCE_DIR}/docs")
