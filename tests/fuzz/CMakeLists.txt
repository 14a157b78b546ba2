add_library(tendon_fuzz_doctest OBJECT doctest.cpp)
set_target_properties(tendon_fuzz_doctest PROPERTIES CXX_EXTENSIONS OFF)
target_link_libraries(tendon_fuzz_doctest PUBLIC tendon_test_figures)
target_compile_options(tendon_fuzz_doctest PRIVATE -O0 -fno-sanitize=all)

add_library(tendon_fuzz_common OBJECT bodies.cpp joint_list.cpp use.cpp)
tendon_set_test_options(tendon_fuzz_common)
target_link_libraries(tendon_fuzz_common PUBLIC tendon_test_figures fmt::fmt)
target_include_directories(tendon_fuzz_common PUBLIC ${PROJECT_SOURCE_DIR}/runtime/src)
target_compile_definitions(tendon_fuzz_common
  PUBLIC TENDON_GOLDEN="${PROJECT_SOURCE_DIR}/tests/golden")

add_executable(fuzz-seeds seeds.cpp tiff_seeds.cpp)
tendon_set_test_options(fuzz-seeds)
target_link_libraries(fuzz-seeds PRIVATE tendon_fuzz_doctest tendon_fuzz_common)
if(TIFF::TIFF IN_LIST tendon_importers_libraries)
  tendon_require_libraries(TIFF::TIFF)
  target_link_libraries(fuzz-seeds PRIVATE TIFF::TIFF)
  target_compile_definitions(fuzz-seeds PRIVATE TENDON_USES_TIFF)
endif()

add_library(tendon_fuzz_mutate OBJECT mutate.cpp)
tendon_set_options(tendon_fuzz_mutate)
target_include_directories(tendon_fuzz_mutate PRIVATE ..)

# Without libFuzzer the targets are compiled but not linked, so that they keep up with the code.
foreach(name blob figure parser save)
  if(TENDON_BUILD_FUZZERS)
    add_executable(fuzz-${name} ${name}.cpp)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz-${name} OBJECT ${name}.cpp)
  endif()
  tendon_set_test_options(fuzz-${name})
  target_link_libraries(fuzz-${name}
    PRIVATE tendon_fuzz_common tendon_fuzz_doctest tendon_fuzz_mutate)
endforeach()

tendon_add_test(findings findings_test.cpp)
target_include_directories(test-findings PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
target_link_libraries(test-findings PRIVATE tendon_test_figures)
