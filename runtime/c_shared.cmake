# tendon::c_shared: the whole runtime in one shared library, which exports the C API and nothing else.

get_target_property(objects tendon_runtime SOURCES)
if(WIN32)
  # The exports are a list. Were the functions marked instead, a plug-in that links tendon::c would
  # pass them on.
  file(GLOB headers CONFIGURE_DEPENDS include/tendon/c/*.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
  set(exports "")
  foreach(header ${headers})
    file(READ ${header} text)
    string(REGEX MATCHALL "\nTENDON_API [^(]*" declarations "${text}")
    list(TRANSFORM declarations REPLACE "^.*[ \n*](tendon_[a-z0-9_]+)$" "\\1\n")
    string(APPEND exports ${declarations})
  endforeach()
  file(CONFIGURE OUTPUT exports.def CONTENT "EXPORTS\n${exports}")
  list(APPEND objects ${CMAKE_CURRENT_BINARY_DIR}/exports.def)
endif()
set_target_properties(tendon_runtime_c PROPERTIES CXX_VISIBILITY_PRESET default)

add_library(tendon_c_shared SHARED ${objects})
add_library(tendon::c_shared ALIAS tendon_c_shared)
# No release takes anything out of the C API, so its file keeps one name.
set_target_properties(tendon_c_shared PROPERTIES OUTPUT_NAME tendon_c LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION} SOVERSION 1)
target_include_directories(tendon_c_shared
  INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_definitions(tendon_c_shared INTERFACE TENDON_C_SHARED)
target_link_libraries(tendon_c_shared PRIVATE hwy::hwy)
if(APPLE)
  target_link_options(tendon_c_shared PRIVATE "LINKER:-exported_symbol,_tendon_*" LINKER:-dead_strip)
elseif(NOT WIN32)
  file(CONFIGURE OUTPUT exports.map CONTENT "{ global: tendon_*; local: *; };\n")
  target_link_options(tendon_c_shared PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map LINKER:--gc-sections)
endif()
