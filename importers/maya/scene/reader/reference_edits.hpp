#pragma once

#include "maya/scene/reader/builder.hpp"

namespace tendon::importers::ma {

/// Replays the changes that a scene has made to what it references: a reference node's `edits`.
void apply_reference_edits(Builder& builder, const Setting& edits);

}  // namespace tendon::importers::ma
