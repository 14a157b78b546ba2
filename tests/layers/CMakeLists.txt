# Asks the compiler, with a layer's own include path, for headers that it may and may not have.
if(MSVC)
  tendon_skip_test(layers "it passes the flags of g++ and clang")
  return()
endif()

set(checks "")
function(check_layer layer)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SEES;LACKS")
  string(APPEND checks "check(${layer} \"$<TARGET_PROPERTY:tendon_${layer},INCLUDE_DIRECTORIES>\" "
    "\"${arg_SEES}\" \"${arg_LACKS}\")\n")
  set(checks "${checks}" PARENT_SCOPE)
endfunction()

set(blob_format blob/format.hpp blob/animator_format.hpp access.hpp compile/section.hpp)
set(readers bvh/bvh.hpp md5/md5.hpp gltf/gltf.hpp fbx/fbx.hpp maya/curves/curves.hpp)
foreach(reader ${readers})
  cmake_path(GET reader PARENT_PATH folder)
  string(REPLACE / _ layer ${folder})
  set(others ${readers})
  list(REMOVE_ITEM others ${reader})
  check_layer(${layer} SEES ${reader} scene/transform.hpp
    LACKS ${blob_format} ${others} tendon/importers/compile.hpp load/formats.hpp)
endforeach()
check_layer(maya_scene SEES maya/common/units.hpp LACKS ${blob_format} ${readers})
check_layer(text SEES text/file.hpp LACKS ${blob_format} scene/transform.hpp)
check_layer(scene SEES text/file.hpp
  LACKS ${blob_format} images/texture.hpp edits/cut.hpp tendon/importers/compile.hpp)
check_layer(compile SEES ${blob_format} LACKS ${readers} edits/cut.hpp)
check_layer(edits SEES tendon/importers/compile.hpp LACKS ${blob_format} ${readers})
check_layer(load SEES ${readers} LACKS ${blob_format})
check_layer(runtime SEES blob/format.hpp LACKS text/file.hpp tendon/importers/scene.hpp)

file(GENERATE OUTPUT checks.cmake CONTENT "${checks}" CONDITION $<COMPILE_LANGUAGE:CXX>)
add_test(NAME layers COMMAND ${CMAKE_COMMAND} -Dcompiler=${CMAKE_CXX_COMPILER}
  -P ${CMAKE_CURRENT_SOURCE_DIR}/check.cmake)
