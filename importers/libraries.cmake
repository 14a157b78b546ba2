# Other people's libraries that the importers use, and what takes the place of one that is missing.

tendon_require_libraries(fmt::fmt nlohmann_json::nlohmann_json stb::stb utf8cpp::utf8cpp
  xxHash::xxhash)
# Those that a program must link too, when the importers are a static library.
set(linked_libraries fmt::fmt)
set(text_libraries utf8cpp::utf8cpp xxHash::xxhash)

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

# tendon_use_if_found(NAME::NAME LAYERS folders... OTHERWISE text)
#
# Gives the layers an optional library, and the macro TENDON_USES_NAME. If it is missing, says what
# that costs.
function(tendon_use_if_found target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "OTHERWISE" "LAYERS")
  string(REGEX REPLACE "::.*" "" name ${target})
  tendon_find_libraries(${target})
  if(NOT TARGET ${target})
    message(STATUS "Tendon: ${name} was not found, so ${arg_OTHERWISE}")
    return()
  endif()
  string(TOUPPER TENDON_USES_${name} macro)
  string(MAKE_C_IDENTIFIER ${macro} macro)
  foreach(layer ${arg_LAYERS})
    set(${layer}_libraries ${${layer}_libraries} ${target} PARENT_SCOPE)
    set(${layer}_definitions ${${layer}_definitions} ${macro} PARENT_SCOPE)
  endforeach()
  set(linked_libraries ${linked_libraries} ${target} PARENT_SCOPE)
endfunction()

tendon_use_if_found(meshoptimizer::meshoptimizer LAYERS compile gltf
  OTHERWISE "triangles keep the order of their source, and glTF files that need it are refused")
tendon_use_if_found(draco::draco LAYERS gltf OTHERWISE "glTF files that need it are refused")
tendon_use_if_found(WebP::webp LAYERS images OTHERWISE "WebP textures are left out")
tendon_use_if_found(TIFF::TIFF LAYERS images OTHERWISE "TIFF textures are left out")
tendon_use_if_found(yaml-cpp::yaml-cpp LAYERS fbx OTHERWISE "Unity's .meta files are refused")
tendon_use_if_found(ZLIB::ZLIB LAYERS fbx
  OTHERWISE "binary FBX files with compressed arrays are refused")
tendon_use_if_found(TBB::tbb LAYERS text OTHERWISE "imports run on one core")

set(tendon_importers_libraries ${linked_libraries} PARENT_SCOPE)
