find_package(benchmark REQUIRED)
find_package(TBB REQUIRED)
tendon_require_libraries(fmt::fmt hwy::hwy)

add_executable(tendon-bench animator.cpp baseline.cpp course.cpp crowd.cpp frame.cpp game.cpp
  main.cpp many_clips.cpp matching.cpp runtime.cpp skinning.cpp subject.cpp)
tendon_set_options(tendon-bench)
target_include_directories(tendon-bench PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
target_link_libraries(tendon-bench
  PRIVATE tendon::importers benchmark::benchmark fmt::fmt hwy::hwy TBB::tbb)
target_compile_definitions(tendon-bench
  PRIVATE TENDON_ASSETS="${PROJECT_BINARY_DIR}/share/tendon/")
if(TARGET tendon_character)
  add_dependencies(tendon-bench tendon_character)
endif()

add_executable(tendon-bench-import import.cpp import_fbx.cpp)
tendon_set_options(tendon-bench-import)
target_include_directories(tendon-bench-import PRIVATE ${PROJECT_SOURCE_DIR}/importers)
target_link_libraries(tendon-bench-import PRIVATE tendon::importers benchmark::benchmark fmt::fmt)
