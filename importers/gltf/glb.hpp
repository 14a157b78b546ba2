#pragma once

// GLB, the container that holds a glTF file's JSON and its first buffer.

#include <string>
#include <string_view>

#include "tendon/importers/report.hpp"

namespace tendon::importers::gltf {

struct Chunks {
  std::string_view json{};
  std::string_view binary{};
};

/// Bytes that do not start like a GLB file are all JSON.
Chunks split_glb(std::string_view bytes, const Place& place);

std::string join_glb(const Chunks& chunks);

}  // namespace tendon::importers::gltf
