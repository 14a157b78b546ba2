find_package(glm REQUIRED)
add_library(tendon_runtime INTERFACE)
add_library(tendon::runtime ALIAS tendon_runtime)
target_include_directories(tendon_runtime INTERFACE include)
