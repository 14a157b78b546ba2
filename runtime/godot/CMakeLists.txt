# The add-on for Godot, on the runtime's public API alone. It is put together in
# godot/addons/tendon of the build folder.

set(addon ${PROJECT_BINARY_DIR}/godot/addons/tendon)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
  addon/skinning.gdshaderinc crowd_material.gdshaderinc)
file(READ addon/skinning.gdshaderinc skinning)
file(READ crowd_material.gdshaderinc material)
configure_file(crowd_shaders.hpp.in generated/crowd_shaders.hpp @ONLY)

add_library(tendon_godot MODULE
  animator_node.cpp asset_resource.cpp batch.cpp blob.cpp character_node.cpp clip_player.cpp
  controls.cpp crowd_mesh.cpp crowd_node.cpp entry.cpp ground_rays.cpp model.cpp names.cpp
  pairing.cpp scene_character.cpp scene_frame.cpp similarity.cpp survey.cpp
  binding/class.cpp binding/engine.cpp binding/interface.cpp binding/variant.cpp)
tendon_set_options(tendon_godot)
cmake_path(GET TENDON_GODOT_INTERFACE PARENT_PATH interface_folder)
target_include_directories(tendon_godot PRIVATE . ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_include_directories(tendon_godot SYSTEM PRIVATE ${interface_folder})
target_link_libraries(tendon_godot PRIVATE tendon::runtime)
set_target_properties(tendon_godot PROPERTIES LIBRARY_OUTPUT_DIRECTORY $<1:${addon}/bin>
  BUILD_RPATH $ORIGIN DISABLE_PRECOMPILE_HEADERS ON CXX_VISIBILITY_PRESET hidden)

# A player's machine may have an older C++ library, and no Highway.
if(MINGW)
  target_link_options(tendon_godot PRIVATE -static $<$<CONFIG:Release>:-s>)
elseif(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(tendon_godot PRIVATE -static-libstdc++ -static-libgcc
    LINKER:--exclude-libs,ALL LINKER:--gc-sections)
  get_target_property(highway_type hwy::hwy TYPE)
  if(highway_type STREQUAL SHARED_LIBRARY)
    add_custom_command(TARGET tendon_godot POST_BUILD VERBATIM COMMAND ${CMAKE_COMMAND} -E copy
      $<TARGET_FILE:hwy::hwy> ${addon}/bin/$<TARGET_SONAME_FILE_NAME:hwy::hwy>)
  endif()
endif()

file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/addon addon/*)
foreach(file ${files})
  configure_file(addon/${file} ${addon}/${file} COPYONLY)
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${addon}/LICENSE COPYONLY)
