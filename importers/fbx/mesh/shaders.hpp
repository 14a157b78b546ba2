#pragma once

// Which of a material's properties mean what. FBX's own materials have a few fixed ones. Those of
// Maya and 3ds Max come with their own, such as "Maya|baseColor", and a hardware shader's are
// whatever its author called them.

#include "fbx/document.hpp"

namespace tendon::importers::fbx {

enum class Map : std::uint8_t { kColor, kOpacity, kAny };

/// The nearest texture that names a file, behind any layers and colour corrections.
ObjectId file_texture_behind(const Document& document, ObjectId start);

/// The file texture that the material, which may be `kNoObject`, uses as that map. Or `kNoObject`.
ObjectId texture_of(const Document& document, ObjectId material, Map map);

/// Whether the material's colour is fed by a texture of any kind, with a file behind it or not.
bool has_color_map(const Document& document, ObjectId material);

/// With the opacity in its alpha.
glm::vec4 base_color_of(const Properties& material);

/// That of FBX's own materials.
inline constexpr float kDefaultGrey = 0.8F;

}  // namespace tendon::importers::fbx
