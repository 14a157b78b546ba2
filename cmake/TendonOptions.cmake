# The language level and warnings of Tendon's own targets. Only the level reaches users.
function(tendon_set_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(NOT MSVC)
    # Fused multiply-adds are asked for by name, so that a blob's bytes do not depend on the CPU.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
  endif()
endfunction()
