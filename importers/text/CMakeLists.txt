target_sources(tendon_importers PRIVATE
  file.cpp
  reader.cpp
  report.cpp
  text.cpp
  unicode.cpp
)
