tendon_add_test(scene surface_test.cpp transform_test.cpp)
