tendon_add_test(load import_files_test.cpp resaved_test.cpp)
