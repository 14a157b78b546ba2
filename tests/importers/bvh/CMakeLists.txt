tendon_add_test(bvh bvh_test.cpp)
