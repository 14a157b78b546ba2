# Other people's libraries that the importers use, and what takes the place of one that is missing.

tendon_require_libraries(fmt::fmt nlohmann_json::nlohmann_json stb::stb)
# Those that a program must link too, when the importers are a static library.
set(linked_libraries fmt::fmt)

# Windows converts code pages by itself.
if(NOT WIN32)
  tendon_require_libraries(Iconv::Iconv)
  list(APPEND text_libraries Iconv::Iconv)
  list(APPEND linked_libraries Iconv::Iconv)
endif()

# Apple's and LLVM's standard libraries parse only whole numbers with std::from_chars.
include(CheckCXXSourceCompiles)
block()
  set(CMAKE_CXX_STANDARD 20)
  check_cxx_source_compiles("#include <charconv>
    int main() { double value; const char* text = \"1\"; std::from_chars(text, text + 1, value); }"
    TENDON_HAS_REAL_FROM_CHARS)
endblock()
if(NOT TENDON_HAS_REAL_FROM_CHARS)
  tendon_require_libraries(FastFloat::fast_float)
  list(APPEND text_libraries FastFloat::fast_float)
  list(APPEND text_definitions TENDON_USES_FAST_FLOAT)
endif()

# Two files, so that a program which has one half of stb already takes only the other from here.
get_target_property(stb_is_headers stb::stb TENDON_HEADERS_ONLY)
if(stb_is_headers)
  foreach(name stb_image stb_image_write)
    string(TOUPPER ${name} macro)
    file(CONFIGURE OUTPUT ${name}.cpp CONTENT "#define ${macro}_IMPLEMENTATION\n#include <${name}.h>\n")
    list(APPEND stb_sources ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  endforeach()
else()
  list(APPEND linked_libraries stb::stb)
endif()

tendon_find_libraries(meshoptimizer::meshoptimizer)
if(TARGET meshoptimizer::meshoptimizer)
  list(APPEND compile_libraries meshoptimizer::meshoptimizer)
  list(APPEND compile_definitions TENDON_USES_MESHOPTIMIZER)
  list(APPEND linked_libraries meshoptimizer::meshoptimizer)
else()
  message(STATUS "Tendon: meshoptimizer was not found, so triangles keep the order of their source")
endif()

tendon_find_libraries(ZLIB::ZLIB)
if(TARGET ZLIB::ZLIB)
  list(APPEND fbx_libraries ZLIB::ZLIB)
  list(APPEND fbx_definitions TENDON_USES_ZLIB)
  list(APPEND linked_libraries ZLIB::ZLIB)
else()
  message(STATUS "Tendon: zlib was not found, so binary FBX files with compressed arrays are refused")
endif()

set(tendon_importers_libraries ${linked_libraries} PARENT_SCOPE)
