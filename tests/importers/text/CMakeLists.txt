tendon_add_test(text file_test.cpp reader_test.cpp)
