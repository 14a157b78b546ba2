# The programs of earlier releases, against this build. README.md says what each holds Tendon to.

set(releases 1.0 1.1 1.2)
set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(built ${CMAKE_CURRENT_BINARY_DIR})

# Builds a program as its author would have: without Tendon's warnings, and without the precompiled
# header, which would hide an include that a public header has lost.
function(add_old_program name source)
  add_executable(compatibility-${name} ${source})
  set_target_properties(compatibility-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${built})
  tendon_compile_quickly(SOURCE ${source})
  target_link_libraries(compatibility-${name} PRIVATE ${ARGN})
endfunction()

function(run_old_program test program)
  add_test(NAME compatibility-${test} COMMAND compatibility-${program} ${ARGN})
endfunction()

if(NOT MSVC)
  set(libm m)
endif()
add_old_program(1.0-game 1.0/game.cpp tendon::runtime)
add_old_program(1.0-game-c 1.0/game.c tendon::runtime ${libm})
add_old_program(1.0-stored 1.0/stored.cpp tendon::runtime)
add_old_program(1.0-pipeline 1.0/pipeline.cpp tendon::importers)
foreach(release 1.1 1.2)
  add_old_program(${release}-game ${release}/game.cpp tendon::runtime)
  add_old_program(${release}-game-c ${release}/game.c tendon::c ${libm})
  add_old_program(${release}-stored ${release}/stored.cpp tendon::runtime)
  add_old_program(${release}-pipeline ${release}/pipeline.cpp tendon::importers)
  add_old_program(${release}-surface ${release}/surface.cpp tendon::importers)
  # surface.c has passed once it is compiled and linked.
  add_old_program(${release}-surface-c ${release}/surface.c tendon::c ${libm})
  set_target_properties(compatibility-${release}-surface-c PROPERTIES C_STANDARD 11)
  run_old_program(${release}-surface ${release}-surface)
endforeach()
foreach(release ${releases})
  set_target_properties(compatibility-${release}-game-c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
  if(NOT MSVC)
    target_compile_options(compatibility-${release}-game PRIVATE -fno-exceptions -fno-rtti)
  endif()
endforeach()
run_old_program(1.0-pipeline 1.0-pipeline ${here}/1.0/inputs)

# On the blobs and saves that the releases wrote.
foreach(program 1.0-game 1.0-game-c 1.0-stored)
  run_old_program(${program}-on-1.0 ${program} ${here}/1.0/stored)
  run_old_program(${program}-on-1.1 ${program} ${here}/1.1/stored/1.0-inputs)
  run_old_program(${program}-on-1.2 ${program} ${here}/1.2/stored/1.0-inputs)
endforeach()
foreach(program game game-c stored pipeline)
  run_old_program(1.1-${program}-on-1.1 1.1-${program} ${here}/1.1/stored)
  run_old_program(1.1-${program}-on-1.2 1.1-${program} ${here}/1.2/stored/1.1-inputs)
  run_old_program(1.2-${program}-on-1.2 1.2-${program} ${here}/1.2/stored)
endforeach()

# The rest starts the command from a shell.
if(CMAKE_CROSSCOMPILING OR WIN32)
  tendon_skip_test(compatibility-command "it needs a POSIX shell that can start the command")
  return()
endif()

# On the blobs that this build makes of the same inputs.
foreach(release ${releases})
  file(MAKE_DIRECTORY ${built}/${release})
  add_test(NAME compatibility-${release}-import
    COMMAND sh ${here}/${release}/compile-blobs.sh $<TARGET_FILE:tendon> ${built}/${release})
  set_tests_properties(compatibility-${release}-import PROPERTIES FIXTURES_SETUP blobs-${release})
endforeach()
function(run_on_new_blobs release program)
  run_old_program(${release}-${program}-on-new ${release}-${program} ${built}/${release} ${ARGN})
  set_tests_properties(compatibility-${release}-${program}-on-new
    PROPERTIES FIXTURES_REQUIRED blobs-${release})
endfunction()
foreach(release ${releases})
  run_on_new_blobs(${release} game)
  run_on_new_blobs(${release} game-c)
endforeach()
run_on_new_blobs(1.1 pipeline ${here}/1.1/inputs)
run_on_new_blobs(1.2 pipeline ${here}/1.2/inputs)

tendon_add_assets(compatibility-assets OUTPUT assets/hero.tendon
  SOURCES 1.0/inputs/hero.gltf 1.0/inputs/hero.json OPTIONS --strict)
tendon_add_assets(compatibility-assets OUTPUT assets/ogre.tendon SOURCES 1.0/inputs/ogre.bvh)
add_test(NAME compatibility-1.0-assets COMMAND test -s assets/hero.tendon -a -s assets/ogre.tendon)

find_program(TENDON_JQ jq)
foreach(release ${releases})
  if(TENDON_JQ)
    add_test(NAME compatibility-${release}-cli
      COMMAND sh ${here}/${release}/cli.sh $<TARGET_FILE:tendon>)
  else()
    tendon_skip_test(compatibility-${release}-cli "it needs jq")
  endif()
endforeach()
