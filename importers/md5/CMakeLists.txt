target_sources(tendon_importers PRIVATE
  animation.cpp
  grammar.cpp
  md5.cpp
  mesh.cpp
  model.cpp
  shaders.cpp
)
