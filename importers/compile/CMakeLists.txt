target_sources(tendon_importers PRIVATE
  animator.cpp
  check_scene.cpp
  clip/calibrate.cpp
  clip/clip.cpp
  clip/corrections.cpp
  clip/encode.cpp
  clip/frames.cpp
  clip/measure.cpp
  clip/quantise.cpp
  clip/source.cpp
  clip/tracks.cpp
  compile.cpp
  curves.cpp
  decompile.cpp
  mesh.cpp
  section.cpp
  skeleton.cpp
  skin.cpp
  weights.cpp
)

find_package(meshoptimizer REQUIRED GLOBAL)
target_link_libraries(tendon_importers PRIVATE meshoptimizer::meshoptimizer)
# The blob's layout is defined once, in the runtime.
target_include_directories(tendon_importers PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
