#pragma once

#include <optional>
#include <string>
#include <vector>

#include "text/text.hpp"

namespace tendon::importers::gltf {

/// Where the bytes of a buffer or an image are.
struct Resource {
  std::string name{};
  std::string uri{};     ///< Empty if they are in a buffer view or the GLB's binary chunk.
  int buffer_view = -1;  ///< Images only.
  std::size_t size = 0;  ///< Buffers only.
};

struct CheckedJson {
  std::string text{};  ///< For tinygltf. Without buffers and images, so it opens no file.
  std::vector<Resource> buffers{};
  std::vector<Resource> images{};
};

/// tinygltf takes a property of the wrong type for a missing one, and trusts indices. This keeps
/// only the properties that Tendon reads, each of the right type and with every index in range.
CheckedJson check_json(const Text& text, Report& report);

}  // namespace tendon::importers::gltf
