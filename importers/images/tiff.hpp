#pragma once

#include <functional>
#include <string_view>

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

bool is_tiff(std::string_view bytes);

/// The file's first image. `check_size` is called before any pixel is decoded, and may throw.
SceneTexture decode_tiff(
    std::string_view bytes, const Place& place,
    const std::function<void(std::int64_t width, std::int64_t height)>& check_size);

}  // namespace tendon::importers
