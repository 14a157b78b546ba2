# The C API against the C++ one, on the golden blobs. tests/golden/c_test.c compiles it as C.

add_executable(test-c-api animator_test.cpp character_test.cpp errors_test.cpp memory_test.cpp parity_test.cpp wrong_arguments_test.cpp)
tendon_set_test_options(test-c-api)
target_link_libraries(test-c-api PRIVATE tendon_test_support)
add_test(NAME c-api COMMAND test-c-api WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests/golden)

if(NOT TARGET tendon_c_shared)
  tendon_skip_test(c-shared "TENDON_BUILD_C_SHARED is off")
  return()
endif()

# A plug-in of a game's own, with the static library inside it.
add_library(test-plug-in MODULE plug_in.c)
target_link_libraries(test-plug-in PRIVATE tendon::c)

# It links nothing of Tendon's.
add_executable(test-c-shared loading_test.c)
target_compile_options(test-c-shared PRIVATE -Wall -Wextra)
target_compile_definitions(test-c-shared PRIVATE EXPECTED_VERSION="${PROJECT_VERSION}")
target_include_directories(test-c-shared PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
target_link_libraries(test-c-shared PRIVATE ${CMAKE_DL_LIBS})
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  # A sanitized library finds the sanitizers' runtime in the program that loads it.
  set_target_properties(test-c-shared PROPERTIES LINKER_LANGUAGE CXX)
endif()
add_dependencies(test-c-shared tendon_c_shared test-plug-in)
add_test(NAME c-shared WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests/golden
  COMMAND test-c-shared $<TARGET_FILE:tendon_c_shared> $<TARGET_FILE:test-plug-in> format1.tendon)
add_test(NAME c-exports COMMAND ${CMAKE_COMMAND} -Dlibrary=$<TARGET_FILE:tendon_c_shared>
  -Dheaders=${PROJECT_SOURCE_DIR}/runtime/include/tendon/c -Dnm=${CMAKE_NM} -Dobjdump=${CMAKE_OBJDUMP}
  -P ${CMAKE_CURRENT_SOURCE_DIR}/exports.cmake)
