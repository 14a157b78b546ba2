#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Gives a raw texture the opacity that another holds: in its alpha or, if that is solid, in its
/// brightness, where white is solid. The result has the larger width and the larger height. Nothing
/// if the other is solid throughout.
std::optional<SceneTexture> with_opacity(const SceneTexture& color, const SceneTexture& opacity);

}  // namespace tendon::importers
