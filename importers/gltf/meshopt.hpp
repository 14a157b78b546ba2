#pragma once

#include <string>
#include <string_view>

#include "gltf/model.hpp"

namespace tendon::importers::gltf {

/// The `count * stride` bytes that a compressed buffer view stands for. Throws an `ImportError`
/// with no place if the stream is damaged, or if this build cannot decode it.
std::string decode_meshopt(const MeshoptStream& stream, std::string_view bytes);

}  // namespace tendon::importers::gltf
