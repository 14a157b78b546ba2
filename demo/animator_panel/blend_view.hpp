#pragma once

#include "animator/session.hpp"

namespace demo {

/// The clips that the layer plays, with their weights. Beside them, if `state` is a blend space,
/// its clips and the point among them, which can be dragged.
void show_blend(Session& session, std::size_t layer, std::size_t state, float height);

}  // namespace demo
