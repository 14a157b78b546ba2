tendon_add_test(maya-scene mesh_test.cpp nodes_test.cpp reader_test.cpp rig_test.cpp)
