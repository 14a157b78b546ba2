tendon_add_test(md5 animation_test.cpp mesh_test.cpp)
