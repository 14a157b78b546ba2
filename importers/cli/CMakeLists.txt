find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(tendon
  curves.cpp
  export.cpp
  flags.cpp
  image.cpp
  import.cpp
  info.cpp
  json.cpp
  main.cpp
  opened_blob.cpp
  plot.cpp
  pose.cpp
  session.cpp
)
tendon_set_options(tendon)
target_include_directories(tendon PRIVATE ..)
target_link_libraries(tendon PRIVATE
  tendon::importers CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
set_source_files_properties(main.cpp PROPERTIES
  COMPILE_DEFINITIONS TENDON_VERSION="${PROJECT_VERSION}")
