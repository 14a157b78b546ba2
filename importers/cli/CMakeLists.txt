tendon_require_libraries(CLI11::CLI11)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/importers *.hpp)
add_executable(tendon ${sources})
tendon_set_options(tendon)
tendon_optimise_lightly(tendon)
tendon_show_headers(tendon PRIVATE ${PROJECT_SOURCE_DIR}/importers ${headers})
target_link_libraries(tendon PRIVATE tendon_all_layers CLI11::CLI11)
set_source_files_properties(main.cpp PROPERTIES
  COMPILE_DEFINITIONS TENDON_VERSION="${PROJECT_VERSION}")
tendon_compile_quickly(SOURCE main.cpp)
