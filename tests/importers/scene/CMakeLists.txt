tendon_add_test(scene
  cut_test.cpp
  merge_test.cpp
  surface_test.cpp
  transform_test.cpp
)
