#pragma once

// Curve files list their nodes depth first, each with a depth and a number of children.
// Every function here gives the parent of each node: an earlier one, or -1.

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace tendon::importers::maya {

struct Position {
  std::int64_t depth = 0;
  std::int64_t children = 0;  ///< Shapes and nodes that the file leaves out are counted too.
};

/// The latest node that is less deep, even if levels between the two are missing.
std::vector<int> parents_by_depth(std::span<const Position> nodes);

/// Goes by depths if they vary, and otherwise by the numbers of children, because Maya writes depth
/// 0 for every node that was selected. Gives nothing if the numbers describe no tree.
std::optional<std::vector<int>> clipboard_parents(std::span<const Position> nodes);

}  // namespace tendon::importers::maya
