#pragma once

#include "maya/curves/bind.hpp"

namespace tendon::importers::maya {

/// Replays the document's offline edits on the target's joints and the document's other nodes.
/// Whatever they set or drive becomes a track with a value for each frame, in place of any that the
/// attribute had. Joints without a node get one.
void apply_edits(Document& document, Target& target, const Context& context);

}  // namespace tendon::importers::maya
