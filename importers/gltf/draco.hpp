#pragma once

#include <map>
#include <string>
#include <string_view>

#include "gltf/model.hpp"

namespace tendon::importers::gltf {

/// The contents of an accessor, without gaps.
struct PackedElements {
  std::string bytes{};
  ComponentType type = ComponentType::kFloat;
  std::size_t count = 0;
  std::size_t width = 1;
};

struct DecodedPrimitive {
  PackedElements indices{};  ///< Three for each triangle.
  std::map<std::string, PackedElements> attributes{};
};

/// Throws an `ImportError` with no place if the stream is damaged, or if this build lacks Draco.
DecodedPrimitive decode_draco(const DracoStream& stream, std::string_view bytes);

}  // namespace tendon::importers::gltf
