target_sources(tendon_importers PRIVATE
  formats.cpp
  import_files.cpp
)
