tendon_add_test(images iff_test.cpp)
