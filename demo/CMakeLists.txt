add_subdirectory(character)
add_subdirectory(examples)

enable_language(C)  # For glad.
find_package(SDL2 2.0.22 REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
tendon_require_libraries(CLI11::CLI11 fmt::fmt meshoptimizer::meshoptimizer stb::stb)
find_package(PkgConfig REQUIRED)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET GLOBAL imgui)

# Another Python earlier on the PATH would not see the distribution's glad.
find_program(TENDON_GLAD_PYTHON python3 HINTS /usr/bin REQUIRED DOC "A Python that has glad 2")
set(glad ${CMAKE_CURRENT_BINARY_DIR}/glad)
add_custom_command(OUTPUT ${glad}/src/gl.c ${glad}/include/glad/gl.h
  COMMAND ${TENDON_GLAD_PYTHON} -m glad --quiet --reproducible --api gl:core=4.3 --extensions=
    --out-path ${glad} c
  COMMENT "Generating the OpenGL loader" VERBATIM)
add_library(tendon_glad STATIC ${glad}/src/gl.c)
target_include_directories(tendon_glad SYSTEM PUBLIC ${glad}/include)

# The shaders become rows of a table in graphics/gl.cpp.
file(GLOB shaders CONFIGURE_DEPENDS shaders/*.glsl ${PROJECT_SOURCE_DIR}/runtime/shaders/*.glsl)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shaders})
set(shader_rows "")
foreach(shader ${shaders})
  cmake_path(GET shader FILENAME name)
  file(READ ${shader} text)
  string(APPEND shader_rows "{\"${name}\", R\"glsl(${text})glsl\"},\n")
endforeach()
file(CONFIGURE OUTPUT shader_files.inc CONTENT "@shader_rows@" @ONLY)

find_file(TENDON_DEMO_FONT DejaVuSans.ttf
  PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu-sans-fonts TTF
  DOC "The demo's font; without it, Dear ImGui's own is used")

add_library(tendon_demo STATIC
  animator/explain.cpp animator/layout.cpp animator/log.cpp animator/reloading.cpp
  animator/session.cpp animator/starter.cpp
  animator_panel/blend_view.cpp animator_panel/graph_view.cpp animator_panel/history.cpp
  animator_panel/overlays.cpp animator_panel/panel.cpp animator_panel/parameters.cpp
  animator_panel/slots.cpp animator_panel/transitions.cpp
  graphics/camera.cpp graphics/compute_skinning.cpp graphics/figure.cpp graphics/gl.cpp
  graphics/ground.cpp graphics/sketch.cpp graphics/stage.cpp graphics/surfaces.cpp
  play/animator_mode.cpp play/pilot.cpp play/play.cpp play/sandbox.cpp
  viewer/controls.cpp viewer/first_clip.cpp viewer/timeline.cpp viewer/transport.cpp
  viewer/viewer.cpp
  anatomy.cpp app.cpp crowd.cpp document.cpp loading.cpp model.cpp panels.cpp placement.cpp
  puppet.cpp steer.cpp window.cpp)
tendon_set_options(tendon_demo)
tendon_optimise_lightly(tendon_demo)  # Its time goes on the runtime and the GPU.
target_include_directories(tendon_demo PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(tendon_demo PRIVATE TENDON_DEMO_FONT="${TENDON_DEMO_FONT}")
target_link_libraries(tendon_demo
  PUBLIC tendon_all_layers tendon_glad SDL2::SDL2 PkgConfig::imgui ${CMAKE_DL_LIBS}
  PRIVATE TBB::tbb Threads::Threads meshoptimizer::meshoptimizer)

add_executable(tendon-demo main.cpp)
tendon_set_options(tendon-demo)
tendon_compile_quickly(SOURCE main.cpp)
target_link_libraries(tendon-demo PRIVATE tendon_demo CLI11::CLI11 stb::stb)
add_dependencies(tendon-demo tendon_character)
install(TARGETS tendon-demo)
