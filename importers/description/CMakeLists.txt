find_package(nlohmann_json REQUIRED)

target_sources(tendon_importers PRIVATE
  animator.cpp
  clips.cpp
  description.cpp
  json.cpp
  parse.cpp
)
target_link_libraries(tendon_importers PRIVATE nlohmann_json::nlohmann_json)
