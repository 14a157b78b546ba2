tendon_add_test(images iff_test.cpp search_test.cpp storage_test.cpp)
target_compile_definitions(test-images PRIVATE $<TARGET_PROPERTY:tendon_images,COMPILE_DEFINITIONS>)
