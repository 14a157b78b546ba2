tendon_add_test(text file_test.cpp jobs_test.cpp reader_test.cpp)
