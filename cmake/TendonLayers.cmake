# The runtime and the importers are layers, each of which sees only the headers of the layers that
# it names, so that an include against the flow of docs/architecture.md does not compile.
#
# All layers lie side by side in one folder, and putting that on the include path would show them
# all. Instead, each has a folder in the build tree with a one-line header for each of its own.

# tendon_show_headers(TARGET PUBLIC|PRIVATE|INTERFACE BASE HEADERS...)
#
# Lets the target include these headers, by their paths relative to BASE, and no others from there.
function(tendon_show_headers target scope base)
  set(folder ${PROJECT_BINARY_DIR}/layers/${target}-${scope})
  foreach(header ${ARGN})
    file(CONFIGURE OUTPUT ${folder}/${header} CONTENT "#include \"${base}/${header}\"\n" @ONLY)
    set_property(GLOBAL APPEND PROPERTY tendon_shown_headers ${folder}/${header})
  endforeach()
  target_include_directories(${target} ${scope} ${folder})
endfunction()

# Deletes what an earlier configuration showed and this one does not.
function(tendon_hide_other_headers)
  file(GLOB_RECURSE found ${PROJECT_BINARY_DIR}/layers/*)
  get_property(shown GLOBAL PROPERTY tendon_shown_headers)
  list(REMOVE_ITEM found ${shown})
  if(found)
    file(REMOVE ${found})
  endif()
endfunction()

# tendon_begin_layers(LIBRARY target PREFIX text SOURCES folder API_PATH path LINK targets...)
#
# Says, for the calling folder, what library its layers make up, what their targets' names start
# with, where they lie, how their public headers are included, and what all of them link.
macro(tendon_begin_layers)
  cmake_parse_arguments(layers "" "LIBRARY;PREFIX;SOURCES;API_PATH" "LINK" ${ARGN})
endmacro()

# tendon_add_layer(FOLDER [USES folders...] [API headers...] [LIBRARIES targets...] [SEALED])
#
# Makes the sources under FOLDER a layer, and part of the library. API lists the public headers that
# it declares. The layers above see those, and its other headers too unless it is SEALED. They also
# see whatever it USES. Its LIBRARIES, they do not see.
function(tendon_add_layer folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SEALED" "" "USES;API;LIBRARIES")
  set(base ${layers_SOURCES})
  string(REPLACE / _ target ${layers_PREFIX}${folder})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${base}/${folder}/*.cpp)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${base} ${base}/${folder}/*.hpp)
  add_library(${target} OBJECT ${sources})
  tendon_set_options(${target})
  tendon_make_position_independent(${target})

  if(arg_SEALED)
    tendon_show_headers(${target} PRIVATE ${base} ${headers})
  else()
    tendon_show_headers(${target} PUBLIC ${base} ${headers})
  endif()
  list(TRANSFORM arg_API PREPEND ${layers_API_PATH}/)
  tendon_show_headers(${target} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/include ${arg_API})
  list(TRANSFORM arg_USES REPLACE / _)
  list(TRANSFORM arg_USES PREPEND ${layers_PREFIX})
  target_link_libraries(${target} PUBLIC ${arg_USES} ${layers_LINK} PRIVATE ${arg_LIBRARIES})
  target_sources(${layers_LIBRARY} PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()
