target_sources(tendon_importers PRIVATE
  additive.cpp
  convert.cpp
  cut.cpp
  geometry.cpp
  merge.cpp
  names.cpp
  pairing.cpp
  curve.cpp
  retarget.cpp
  root_motion.cpp
  sampled_motion.cpp
  strip.cpp
  texture.cpp
  transform.cpp
)

find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET GLOBAL stb)
target_link_libraries(tendon_importers PRIVATE PkgConfig::stb)
