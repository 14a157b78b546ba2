tendon_add_test(gltf
  animation_test.cpp
  compression_test.cpp
  export_test.cpp
  file_test.cpp
  material_test.cpp
  mesh_test.cpp
  model.cpp
  skeleton_test.cpp
  vrm_test.cpp
)
# Without an optional library, the tests expect the message that says so.
target_compile_definitions(test-gltf PRIVATE $<TARGET_PROPERTY:tendon_gltf,COMPILE_DEFINITIONS>)
