#pragma once

#include "blob/format.hpp"

namespace tendon::kernels {

/// The box around each entry's own box, as the palette moves it. If no entry has one, its `min` is
/// above its `max`.
Bounds bounds(const format::Skin& skin, const Matrix3x4* palette);

}  // namespace tendon::kernels
