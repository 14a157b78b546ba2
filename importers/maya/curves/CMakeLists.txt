target_sources(tendon_importers PRIVATE
  layers.cpp
  tangents.cpp
  units.cpp
)
