find_package(nlohmann_json REQUIRED)
find_package(TinyGLTF REQUIRED)

target_sources(tendon_importers PRIVATE
  accessor.cpp
  animation.cpp
  document.cpp
  export.cpp
  export_clip.cpp
  export_mesh.cpp
  gltf.cpp
  json.cpp
  material.cpp
  mesh.cpp
  skeleton.cpp
  writer.cpp
)
target_link_libraries(tendon_importers PRIVATE nlohmann_json::nlohmann_json TinyGLTF::TinyGLTF)
