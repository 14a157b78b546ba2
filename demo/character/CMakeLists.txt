tendon_require_libraries(stb::stb)

add_executable(tendon-make-character body.cpp clips.cpp loft.cpp main.cpp rig.cpp)
tendon_set_options(tendon-make-character)
tendon_optimise_lightly(tendon-make-character)
target_link_libraries(tendon-make-character PRIVATE tendon_all_layers stb::stb)
set_target_properties(tendon-make-character PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

set(sources character.md5mesh walk.md5anim run.md5anim idle.md5anim wave.md5anim point.md5anim
  jump.md5anim)
add_custom_command(OUTPUT ${sources} character.png
  COMMAND tendon-make-character .
  DEPENDS tendon-make-character
  COMMENT "Generating the character" VERBATIM)

set(description ${CMAKE_CURRENT_SOURCE_DIR}/character.json)
set(folder ${PROJECT_BINARY_DIR}/share/tendon)
add_custom_command(OUTPUT ${folder}/character.tendon
  COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
  COMMAND tendon import ${sources} ${description} --textures raw -o ${folder}/character.tendon
  DEPENDS tendon ${sources} ${description} character.png
  COMMENT "Importing the character" VERBATIM)
add_custom_target(tendon_character DEPENDS ${folder}/character.tendon)
install(FILES ${folder}/character.tendon DESTINATION share/tendon)
