# A cache must not give one build the results of another, even of the same version. So the importers
# hold a digest of all that they were built from. Included, this file defines the function that adds
# it. Run as a script, it makes the digest.

if(CMAKE_SCRIPT_MODE_FILE)
  file(STRINGS ${list} lines ENCODING UTF-8)
  list(POP_FRONT lines stamp)
  foreach(source ${lines})
    file(SHA256 ${root}/${source} digest)
    string(SHA256 stamp "${stamp} ${source} ${digest}")
  endforeach()
  file(WRITE ${output} "namespace tendon::importers {
extern const char* const kBuildStamp = \"${stamp}\";
}
")
  return()
endif()

# tendon_add_stamp(TARGET settings...) gives the target a source that defines `kBuildStamp`.
function(tendon_add_stamp target)
  set(root ${PROJECT_SOURCE_DIR})
  set(patterns ${root}/cmake/*.cmake)
  foreach(folder importers runtime)
    foreach(name *.cpp *.hpp *.cmake CMakeLists.txt)
      list(APPEND patterns ${root}/${folder}/${name})
    endforeach()
  endforeach()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${root} ${patterns})
  string(SHA256 settings "${PROJECT_VERSION} ${CMAKE_SYSTEM_NAME} ${CMAKE_SYSTEM_PROCESSOR}
    ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} ${CMAKE_CXX_FLAGS} ${ARGN}")
  list(JOIN sources "\n" lines)
  set(list ${CMAKE_CURRENT_BINARY_DIR}/stamped.txt)
  file(CONFIGURE OUTPUT ${list} CONTENT "${settings}\n${lines}\n" @ONLY)

  set(output ${CMAKE_CURRENT_BINARY_DIR}/build_stamp.cpp)
  list(TRANSFORM sources PREPEND ${root}/)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -Droot=${root} -Dlist=${list} -Doutput=${output}
      -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${list} ${sources}
    COMMENT "Stamping the importers" VERBATIM)
  set_source_files_properties(${output} PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
  target_sources(${target} PRIVATE ${output})
endfunction()
