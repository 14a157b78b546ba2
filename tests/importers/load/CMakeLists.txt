tendon_add_test(load cache_test.cpp import_files_test.cpp resaved_test.cpp)
