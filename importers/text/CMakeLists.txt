target_sources(tendon_importers PRIVATE
  file.cpp
  name_list.cpp
  reader.cpp
  report.cpp
  text.cpp
  unicode.cpp
)
