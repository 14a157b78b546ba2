find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)

add_library(tendon_importers)
add_library(tendon::importers ALIAS tendon_importers)
tendon_set_options(tendon_importers)
target_include_directories(tendon_importers
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE .)
target_link_libraries(tendon_importers PUBLIC tendon::runtime PRIVATE fmt::fmt Iconv::Iconv)

foreach(folder text scene md5 bvh maya gltf description load compile cli)
  add_subdirectory(${folder})
endforeach()
