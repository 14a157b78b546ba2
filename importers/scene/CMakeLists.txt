target_sources(tendon_importers PRIVATE
  sampled_motion.cpp
  transform.cpp
)
