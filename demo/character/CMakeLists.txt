tendon_require_libraries(stb::stb)

add_executable(tendon-make-character
  body.cpp clips.cpp gait.cpp loft.cpp main.cpp posing.cpp rig.cpp roaming.cpp)
tendon_set_options(tendon-make-character)
tendon_optimise_lightly(tendon-make-character)
target_link_libraries(tendon-make-character PRIVATE tendon_all_layers stb::stb)
set_target_properties(tendon-make-character PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

set(sources character.md5mesh walk.md5anim run.md5anim idle.md5anim wave.md5anim point.md5anim
  jump.md5anim)
add_custom_command(OUTPUT ${sources} roam.md5anim character.png
  COMMAND tendon-make-character .
  DEPENDS tendon-make-character
  COMMENT "Generating the character" VERBATIM)

set(folder ${PROJECT_BINARY_DIR}/share/tendon)
function(import_character name)
  set(description ${CMAKE_CURRENT_SOURCE_DIR}/${name}.json)
  add_custom_command(OUTPUT ${folder}/${name}.tendon
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND tendon import ${ARGN} ${description} --textures raw -o ${folder}/${name}.tendon
    DEPENDS tendon ${ARGN} ${description} character.png
    COMMENT "Importing ${name}.tendon" VERBATIM)
  install(FILES ${folder}/${name}.tendon DESTINATION share/tendon)
endfunction()

import_character(character ${sources})
import_character(steering character.md5mesh roam.md5anim)
add_custom_target(tendon_character DEPENDS ${folder}/character.tendon ${folder}/steering.tendon)
