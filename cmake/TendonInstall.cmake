# Installation, the CMake and pkg-config packages, and CPack's archives.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tendon)

function(tendon_export target name)
  install(TARGETS ${target} EXPORT tendon_${name} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT tendon_${name} FILE ${name}.cmake NAMESPACE tendon:: DESTINATION ${package_folder})
endfunction()

foreach(library runtime importers)
  if(TARGET tendon_${library})
    set_target_properties(tendon_${library} PROPERTIES EXPORT_NAME ${library}
      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    tendon_export(tendon_${library} ${library})
    install(DIRECTORY ${library}/include/ TYPE INCLUDE)
  endif()
endforeach()
set_target_properties(tendon_c PROPERTIES EXPORT_NAME c)
install(TARGETS tendon_c EXPORT tendon_runtime INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(TARGET tendon)
  tendon_export(tendon command)
endif()
if(BUILD_SHARED_LIBS)
  file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  foreach(target tendon tendon-demo tendon_importers)
    if(TARGET ${target})
      set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN;$ORIGIN/${lib_from_bin}")
    endif()
  endforeach()
  set(tendon_importers_libraries "")
else()
  set(tendon_runtime_libraries hwy::hwy)
  set(static_requires libhwy)
  set(static_libs "-lstdc++ -lm")
endif()
install(FILES runtime/shaders/tendon.glsl DESTINATION ${CMAKE_INSTALL_DATADIR}/tendon)
install(FILES CONTRIBUTING.md LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

configure_package_config_file(cmake/tendonConfig.cmake.in tendonConfig.cmake
  INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(tendonConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/TendonAssets.cmake cmake/TendonLibraries.cmake
  ${PROJECT_BINARY_DIR}/tendonConfig.cmake
  ${PROJECT_BINARY_DIR}/tendonConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(cmake/tendon.pc.in tendon.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/tendon.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_CONTACT "The Tendon contributors")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libglm-dev, libhwy-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "libdraco-dev, libfmt-dev, libmeshoptimizer-dev, libstb-dev, libwebp-dev")
  include(CPack)
endif()
