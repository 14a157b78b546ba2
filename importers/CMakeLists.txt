include(libraries.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/TendonStamp.cmake)

add_library(tendon_importers)
add_library(tendon::importers ALIAS tendon_importers)
tendon_set_options(tendon_importers)
target_include_directories(tendon_importers
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(tendon_importers PUBLIC tendon::runtime PRIVATE ${linked_libraries})
tendon_begin_layers(LIBRARY tendon_importers PREFIX tendon_ SOURCES ${CMAKE_CURRENT_SOURCE_DIR}
  API_PATH tendon/importers LINK tendon::runtime fmt::fmt)

# From the bottom up. docs/architecture.md says what each is for.
tendon_add_layer(text API report.hpp import.hpp scene.hpp
  LIBRARIES nlohmann_json::nlohmann_json ${text_libraries})
tendon_add_layer(scene USES text API scene_animator.hpp scene_ik.hpp scene_motion_database.hpp)
tendon_add_layer(images USES scene LIBRARIES stb::stb ${images_libraries})
tendon_add_layer(compile USES scene API compile.hpp LIBRARIES ${compile_libraries} SEALED)
tendon_add_layer(edits USES scene)
tendon_add_layer(merge USES edits images)
tendon_add_layer(body USES scene LIBRARIES tendon_compile)
tendon_add_layer(retarget USES body)
tendon_add_layer(matching USES edits retarget)
tendon_add_layer(bvh USES scene)
tendon_add_layer(md5 USES images)
tendon_add_layer(gltf USES edits images API export.hpp LIBRARIES ${gltf_libraries})
tendon_add_layer(fbx USES images LIBRARIES ${fbx_libraries})
tendon_add_layer(maya/common USES scene)
tendon_add_layer(maya/scene USES maya/common images)
tendon_add_layer(maya/curves USES maya/scene API export.hpp)
tendon_add_layer(load USES compile merge matching bvh md5 gltf fbx maya/curves)

tendon_add_stamp(tendon_text ${TENDON_DETERMINISTIC} ${linked_libraries})

# The time to import these formats goes on tokens, curves and the encoder, which are in other layers.
tendon_optimise_lightly(tendon_bvh tendon_md5 tendon_gltf tendon_maya_common tendon_maya_curves
  tendon_edits tendon_merge tendon_body tendon_retarget tendon_matching tendon_load)

# The compiler alone sees how a blob is laid out. The others get only helpers that know no blob.
set(runtime_sources ${PROJECT_SOURCE_DIR}/runtime/src)
target_include_directories(tendon_compile PRIVATE ${runtime_sources})
tendon_show_headers(tendon_compile PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}
  compile/cached.hpp compile/outline.hpp compile/sizes.hpp)
tendon_show_headers(tendon_text PUBLIC ${runtime_sources}
  base/axes.hpp base/elementary.hpp base/joint_names.hpp base/lfs_pointer.hpp)
tendon_show_headers(tendon_body PUBLIC ${runtime_sources}
  body/body_space.hpp body/by_name.hpp body/humanoid.hpp body/names.hpp body/model_pose.hpp body/twist.hpp)
tendon_show_headers(tendon_retarget PUBLIC ${runtime_sources} retarget/pairs.hpp)
tendon_show_headers(tendon_load PRIVATE ${runtime_sources} blob/limits.hpp)

foreach(layer text images compile gltf fbx)
  target_compile_definitions(tendon_${layer} PRIVATE ${${layer}_definitions})
endforeach()
if(stb_sources)
  add_library(tendon_stb OBJECT ${stb_sources})
  set_target_properties(tendon_stb PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
  target_link_libraries(tendon_stb PRIVATE stb::stb)
  target_sources(tendon_importers PRIVATE $<TARGET_OBJECTS:tendon_stb>)
endif()

# For Tendon's own programs, which stand above every layer.
add_library(tendon_all_layers INTERFACE)
target_include_directories(tendon_all_layers
  INTERFACE $<TARGET_PROPERTY:tendon_load,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(tendon_all_layers INTERFACE tendon::importers fmt::fmt)

add_subdirectory(cli)
