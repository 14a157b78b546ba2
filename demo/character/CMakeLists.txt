find_package(fmt REQUIRED)
find_package(glm REQUIRED)

add_executable(tendon-make-character body.cpp clips.cpp loft.cpp main.cpp rig.cpp)
tendon_set_options(tendon-make-character)
target_link_libraries(tendon-make-character PRIVATE glm::glm fmt::fmt PkgConfig::stb)
set_target_properties(tendon-make-character PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
