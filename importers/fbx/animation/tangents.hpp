#pragma once

#include "fbx/animation/keys.hpp"

namespace tendon::importers::fbx {

/// Sets the spans and handles of `keys`, which have their frames and values, from `stored`.
void set_tangents(std::span<CurveKey> keys, const StoredKeys& stored, double frames_per_second);

}  // namespace tendon::importers::fbx
