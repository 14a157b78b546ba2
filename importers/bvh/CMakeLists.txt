target_sources(tendon_importers PRIVATE bvh.cpp)
