#pragma once

#include "model.hpp"

namespace demo {

/// The first clip that moves, since many files start with a take that only holds a pose. Failing
/// that, the first of all; and none if the model has none.
tendon::Clip first_clip_to_show(const Model& model);

}  // namespace demo
