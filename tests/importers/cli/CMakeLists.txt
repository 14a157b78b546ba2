if(WIN32 OR CMAKE_CROSSCOMPILING)
  tendon_skip_test(cli "it starts the command by fork and exec")
  return()
endif()
tendon_require_libraries(nlohmann_json::nlohmann_json)

tendon_add_test(cli command.cpp commands_test.cpp export_test.cpp failures_test.cpp
  info_test.cpp)
add_dependencies(test-cli tendon)
target_link_libraries(test-cli PRIVATE tendon_test_figures nlohmann_json::nlohmann_json)
target_compile_definitions(test-cli PRIVATE TENDON_COMMAND="$<TARGET_FILE:tendon>")
