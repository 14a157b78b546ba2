target_sources(tendon_importers PRIVATE
  chunks.cpp
  iff.cpp
)
