#include "maya/curves/hierarchy.hpp"

#include <algorithm>

namespace tendon::importers::maya {
namespace {

std::optional<std::vector<int>> parents_by_rows(std::span<const Position> nodes) {
  std::vector<int> parents = parents_by_depth(nodes);
  std::vector<std::int64_t> children(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const int parent = parents[i];
    if (parent < 0) continue;
    const bool announced = ++children[parent] <= nodes[parent].children;
    if (!announced || nodes[i].depth - 1 != nodes[parent].depth) return std::nullopt;
  }
  return parents;
}

std::optional<std::vector<int>> parents_by_children(std::span<const Position> nodes) {
  struct Vacancy {
    int node;
    std::int64_t children;
  };
  std::vector<Vacancy> open;
  std::vector<int> parents;
  for (const Position& node : nodes) {
    const auto index = static_cast<int>(parents.size());
    parents.push_back(open.empty() ? -1 : open.back().node);
    if (!open.empty() && --open.back().children == 0) open.pop_back();
    if (node.children > 0) open.push_back({index, node.children});
  }
  if (!open.empty()) return std::nullopt;
  return parents;
}

}  // namespace

std::vector<int> parents_by_depth(std::span<const Position> nodes) {
  std::vector<int> parents;
  for (const Position& node : nodes) {
    int parent = static_cast<int>(parents.size()) - 1;
    while (parent >= 0 && nodes[parent].depth >= node.depth) parent = parents[parent];
    parents.push_back(parent);
  }
  return parents;
}

std::optional<std::vector<int>> clipboard_parents(std::span<const Position> nodes) {
  const bool level = std::ranges::all_of(
      nodes, [&](const Position& node) { return node.depth == nodes.front().depth; });
  return level ? parents_by_children(nodes) : parents_by_rows(nodes);
}

}  // namespace tendon::importers::maya
