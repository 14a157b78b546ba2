target_sources(tendon_importers PRIVATE
  anim.cpp
  atom.cpp
  attributes.cpp
  bind.cpp
  curves.cpp
  euler_keys.cpp
  export_anim.cpp
  hierarchy.cpp
  layers.cpp
  match.cpp
  mov.cpp
  parser.cpp
  playback.cpp
  tangents.cpp
  timeline.cpp
  units.cpp
)
