target_sources(tendon_importers PRIVATE
  geometry.cpp
  curve.cpp
  sampled_motion.cpp
  texture.cpp
  transform.cpp
)

find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET GLOBAL stb)
target_link_libraries(tendon_importers PRIVATE PkgConfig::stb)
