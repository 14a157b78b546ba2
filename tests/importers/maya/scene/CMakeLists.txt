tendon_add_test(maya-scene binary_test.cpp controls_test.cpp deformers_test.cpp doubts_test.cpp
  expression_test.cpp follicle_test.cpp history_test.cpp humanik_test.cpp statements_test.cpp
  mesh_test.cpp motion_path_test.cpp nodes_test.cpp quaternion_curves_test.cpp reader_test.cpp rig_test.cpp)
