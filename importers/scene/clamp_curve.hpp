#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Holds the curve's value to [least, most] between its keys as well as at them, by adding a key
/// wherever it crosses a limit. Each span's handles must be a third of its length, as glTF's are.
void clamp_values(SceneCurve& curve, double least, double most);

}  // namespace tendon::importers
