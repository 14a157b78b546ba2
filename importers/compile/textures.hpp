#pragma once

#include "compile/section.hpp"
#include "tendon/asset.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

std::vector<Section> compile_textures(std::span<const SceneTexture> textures);

std::vector<SceneTexture> read_textures(const Asset& asset);

}  // namespace tendon::importers
