#pragma once

// Makes an asset's meshes into one of Godot's, which a shader skins from a texture of palettes.

#include <tendon/asset.hpp>

#include "binding/variant.hpp"

namespace tendon::godot {

/// A palette entry is three pixels of that texture, and a row has this many entries. The shader
/// reads the width, so this only has to keep both sides within 16,384, which every GPU takes.
inline constexpr std::size_t kEntriesInRow = 1024;

/// An `ArrayMesh` with a surface for each of the asset's meshes. Each takes the material of the
/// same name from `model`, a `PackedScene` that may be null, or else the asset's own.
Variant make_crowd_mesh(const Asset& asset, const Variant& model, const Variant& palette_texture);

}  // namespace tendon::godot
