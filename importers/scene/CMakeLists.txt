target_sources(tendon_importers PRIVATE
  convert.cpp
  cut.cpp
  geometry.cpp
  merge.cpp
  pairing.cpp
  curve.cpp
  sampled_motion.cpp
  strip.cpp
  texture.cpp
  transform.cpp
)

find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET GLOBAL stb)
target_link_libraries(tendon_importers PRIVATE PkgConfig::stb)
