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

set(blob_format blob/format.hpp blob/animator_format.hpp core/access.hpp compile/section.hpp)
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
set(above_edits merge/merge.hpp body/rig.hpp retarget/retarget.hpp matching/database.hpp)
check_layer(edits SEES scene/transform.hpp
  LACKS ${blob_format} ${readers} ${above_edits} tendon/importers/compile.hpp)
check_layer(merge SEES edits/rebind.hpp LACKS ${blob_format} ${readers} body/rig.hpp)
check_layer(body SEES tendon/importers/compile.hpp body/body_space.hpp
  LACKS ${blob_format} ${readers} edits/cut.hpp retarget/retarget.hpp)
check_layer(retarget SEES body/rig.hpp LACKS ${blob_format} ${readers} matching/database.hpp)
check_layer(matching SEES retarget/retarget.hpp edits/root_motion.hpp
  LACKS ${blob_format} ${readers} merge/merge.hpp)
check_layer(load SEES ${readers} LACKS ${blob_format})

# One header of each of the runtime's layers, from the bottom up, and the layers that each may use.
set(runtime_layers base blob kernels core play ik springs sharing body retarget matching animator c)
set(runtime_headers base/axes.hpp blob/format.hpp kernels/decode.hpp tendon/pose.hpp play/gap.hpp
  tendon/ik.hpp tendon/springs.hpp sharing/rebind.hpp body/humanoid.hpp tendon/retarget.hpp
  matching/matching.hpp animator/layout.hpp tendon/tendon.hpp)
set(uses_retarget body)
set(uses_matching ik)
set(uses_animator ik matching sharing)
set(uses_c ${runtime_layers})
set(trunk "")
foreach(layer ${runtime_layers})
  if(NOT "play" IN_LIST trunk)
    list(APPEND trunk ${layer})
  endif()
  set(seen "")
  set(hidden text/file.hpp tendon/importers/scene.hpp)
  foreach(other header IN ZIP_LISTS runtime_layers runtime_headers)
    if(other STREQUAL layer OR other IN_LIST trunk OR other IN_LIST uses_${layer})
      list(APPEND seen ${header})
    else()
      list(APPEND hidden ${header})
    endif()
  endforeach()
  check_layer(runtime_${layer} SEES ${seen} LACKS ${hidden})
endforeach()

file(GENERATE OUTPUT checks.cmake CONTENT "${checks}" CONDITION $<COMPILE_LANGUAGE:CXX>)
add_test(NAME layers COMMAND ${CMAKE_COMMAND} -Dcompiler=${CMAKE_CXX_COMPILER}
  -P ${CMAKE_CURRENT_SOURCE_DIR}/check.cmake)
add_test(NAME disk COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/disk.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/importers)
