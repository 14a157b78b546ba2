# The cache knows of the questions that go through text/disk.hpp, and of no others. Run in the
# importers' folder, this fails for a source that asks the file system itself.

cmake_minimum_required(VERSION 3.25)

set(calls "exists|is_[a-z_]+|[a-z_]*status|[a-z_]*canonical|relative|proximate|absolute|equivalent")
string(APPEND calls "|current_path|file_size|last_write_time|read_symlink|directory_entry")
string(APPEND calls "|[a-z_]*directory_iterator")

file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_BINARY_DIR} *.cpp *.hpp)
if(NOT "text/disk.cpp" IN_LIST sources)
  message(FATAL_ERROR "This is not the importers' folder")
endif()
# These are the way to the disk, or deal in outputs.
list(FILTER sources EXCLUDE REGEX "^cli/|^text/(disk|system[a-z_]*|staged_file|cache)\\.")
foreach(source ${sources})
  file(STRINGS ${source} found REGEX "(fs|filesystem)::(${calls})|fopen|open_file\\(|fstream")
  if(found)
    message(SEND_ERROR "${source} must ask through text/disk.hpp: ${found}")
  endif()
endforeach()
