tendon_add_test(edits cut_test.cpp merge_test.cpp)
