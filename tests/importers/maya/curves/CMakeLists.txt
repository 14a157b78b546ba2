tendon_add_test(maya-curves anim_test.cpp atom_test.cpp binding_test.cpp
  edits_test.cpp export_test.cpp tangents_test.cpp)
