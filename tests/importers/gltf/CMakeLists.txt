tendon_add_test(gltf
  animation_test.cpp
  export_test.cpp
  file_test.cpp
  mesh_test.cpp
  model.cpp
  skeleton_test.cpp
)
