# tendon_add_assets(TARGET OUTPUT hero.tendon SOURCES hero.md5mesh walk.md5anim [OPTIONS --strict])
#
# Compiles SOURCES into one blob as part of the build. Call it again with the same TARGET, from any
# folder, for more blobs. Each is a build step of its own, which runs again when any file that it
# read changes, textures and references included. A relative OUTPUT is in the current binary
# folder. All steps share a cache in the build folder, unless OPTIONS has a --cache of its own.
#
# When cross-compiling, set TENDON_EXECUTABLE to a `tendon` that runs on the build machine.
function(tendon_add_assets target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "OUTPUT" "SOURCES;OPTIONS")
  if(NOT arg_OUTPUT OR NOT arg_SOURCES OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: tendon_add_assets(TARGET OUTPUT blob SOURCES files... [OPTIONS flags...])")
  endif()
  if(TENDON_EXECUTABLE)
    set(tendon ${TENDON_EXECUTABLE})
  elseif(TARGET tendon::tendon)
    set(tendon tendon::tendon)
  else()
    message(FATAL_ERROR "tendon_add_assets needs TENDON_BUILD_IMPORTERS=ON or TENDON_EXECUTABLE")
  endif()

  cmake_path(ABSOLUTE_PATH arg_OUTPUT BASE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} NORMALIZE)
  cmake_path(GET arg_OUTPUT PARENT_PATH folder)
  cmake_path(GET arg_OUTPUT FILENAME name)
  string(MD5 unique ${arg_OUTPUT})
  set(depfile ${CMAKE_CURRENT_BINARY_DIR}/${name}.${unique}.d)
  if(NOT arg_OPTIONS MATCHES "(^|;)--cache($|[;=])")
    list(APPEND arg_OPTIONS --cache ${CMAKE_BINARY_DIR}/tendon-cache)
  endif()
  add_custom_command(OUTPUT ${arg_OUTPUT}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND ${tendon} import ${arg_SOURCES} ${arg_OPTIONS} -o ${arg_OUTPUT} --depfile ${depfile}
    DEPENDS ${tendon} ${arg_SOURCES}
    DEPFILE ${depfile}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMENT "Importing ${name}"
    VERBATIM)
  # CMake writes a rule only for a target of the folder that the rule was made in, and TARGET may
  # be from another. So each blob has a target of its own.
  string(SUBSTRING ${unique} 0 8 suffix)
  add_custom_target(${target}_${suffix} DEPENDS ${arg_OUTPUT})
  if(NOT TARGET ${target})
    add_custom_target(${target} ALL)
  endif()
  add_dependencies(${target} ${target}_${suffix})
endfunction()
