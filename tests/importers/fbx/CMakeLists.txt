tendon_add_test(fbx
  binary.cpp
  clips_test.cpp
  combining_test.cpp
  curves_test.cpp
  file_test.cpp
  files.cpp
  legacy_test.cpp
  materials_test.cpp
  mesh_test.cpp
  transform_test.cpp
  unity_test.cpp
  unused_test.cpp
)
if(ZLIB::ZLIB IN_LIST tendon_importers_libraries)
  target_compile_definitions(test-fbx PRIVATE TENDON_USES_ZLIB)
endif()
if(yaml-cpp::yaml-cpp IN_LIST tendon_importers_libraries)
  target_compile_definitions(test-fbx PRIVATE TENDON_USES_YAML_CPP)
endif()
