add_subdirectory(curves)
add_subdirectory(scene)
add_subdirectory(iff)
