# The shared library must export each function that the C headers declare, and nothing else.

file(GLOB headers ${headers}/*.h)
set(declared "")
foreach(header ${headers})
  file(READ ${header} text)
  string(REGEX MATCHALL "\n[A-Za-z][^\n(]*[ \n]tendon_[a-z0-9_]+\\(" found "${text}")
  list(TRANSFORM found REPLACE ".*(tendon_[a-z0-9_]+)\\($" "\\1")
  list(APPEND declared ${found})
endforeach()

if(library MATCHES "\\.dll$")
  execute_process(COMMAND ${objdump} -p ${library} OUTPUT_VARIABLE table COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "Name Pointer\\] Table\n(([^\n]+\n)+)" table "${table}")
  set(table "${CMAKE_MATCH_1}")
else()
  execute_process(COMMAND ${nm} --dynamic --defined-only ${library} OUTPUT_VARIABLE table
    COMMAND_ERROR_IS_FATAL ANY)
endif()
string(REGEX MATCHALL "[^] \n]+\n" exported "${table}")
list(TRANSFORM exported STRIP)

set(missing ${declared})
list(REMOVE_ITEM missing ${exported})
list(REMOVE_ITEM exported ${declared})
if(NOT declared OR missing OR exported)
  message(FATAL_ERROR "Declared but not exported: ${missing}\nExported but not declared: ${exported}")
endif()
