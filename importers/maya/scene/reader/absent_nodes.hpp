#pragma once

#include <span>

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

/// Of the nodes that statements name but never create, those whose lack may change a pose or a
/// mesh. Scenes also keep stale edits of render layers and the like, and members of sets that have
/// been deleted.
std::vector<NodeId> missed_nodes(const Document& document, std::span<const NodeId> absent);

}  // namespace tendon::importers::ma
