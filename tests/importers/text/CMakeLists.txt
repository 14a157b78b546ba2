tendon_add_test(text cache_test.cpp file_test.cpp jobs_test.cpp reader_test.cpp)
