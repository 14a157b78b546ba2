target_sources(tendon_importers PRIVATE
  blob.cpp
  formats.cpp
  import_files.cpp
)
