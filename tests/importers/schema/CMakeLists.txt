# The first Python on the path may be a private one, which does not see the system's packages.
function(tendon_check_validator result python)
  execute_process(COMMAND ${python} -c "import json5, jsonschema"
    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(TENDON_SCHEMA_PYTHON python3 VALIDATOR tendon_check_validator)

if(WIN32 OR CMAKE_CROSSCOMPILING)
  tendon_skip_test(schema "it starts the command from Python")
elseif(NOT TENDON_SCHEMA_PYTHON)
  tendon_skip_test(schema "it needs python3-jsonschema and python3-json5")
else()
  add_test(NAME schema COMMAND ${TENDON_SCHEMA_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/schema_test.py)
  set_tests_properties(schema PROPERTIES ENVIRONMENT TENDON_COMMAND=$<TARGET_FILE:tendon>)
endif()
