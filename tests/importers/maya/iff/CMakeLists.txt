tendon_add_test(maya-iff iff_test.cpp)
