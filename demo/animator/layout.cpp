// Nodes start on a grid in the order in which the first state reaches them. Simulated annealing
// then swaps the contents of cells, to lower a cost that counts what makes a drawing hard to read.
// Unlike a layered layout, a grid stays compact for both a long chain and a hub with many spokes.

#include "animator/layout.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <map>
#include <random>
#include <set>

namespace demo {
namespace {

// The costs, in units of an arrow that is one cell long.
constexpr float kCrossingCost = 1.5F;
constexpr float kThroughNodeCost = 10;
/// For each column that the first state is from the left. It only breaks ties.
constexpr float kLateStartCost = 0.1F;
/// Arrows from any state are drawn faintly, so they count for less.
constexpr float kAnyStateWeight = 0.3F;
/// An arrow from row to row counts as longer than it is, since the panel is wide.
const glm::vec2 kCellLengths{1, 1.1F};
/// From a node's centre to its sides, in cells.
const glm::vec2 kNodeReach{0.4F, 0.33F};

/// Spare cells let arrows pass.
constexpr float kCellsPerNode = 1.25F;
/// Swaps tried. More give a slightly tidier graph, and delay its first frame.
constexpr std::size_t kSwapsPerNode = 1500;
/// Bounds that delay for a huge graph. It counts tests of an arrow against an arrow or a node.
constexpr std::size_t kMostTests = 40'000'000;
/// At first, a swap that adds this much cost is accepted about one time in three.
constexpr float kFirstTemperature = 6;

/// One or two arrows, whichever way they point.
struct Link {
  std::size_t a;
  std::size_t b;
  float weight;
};

std::vector<Link> links_of(const Graph& graph) {
  std::set<std::pair<std::size_t, std::size_t>> seen;
  std::vector<Link> links;
  for (const Arrow& arrow : graph.arrows) {
    if (arrow.from != arrow.to && seen.insert(std::minmax(arrow.from, arrow.to)).second)
      links.push_back({arrow.from, arrow.to, graph.is_any_state(arrow.from) ? kAnyStateWeight : 1});
  }
  return links;
}

std::vector<std::size_t> breadth_first_order(std::size_t node_count,
                                             const std::vector<Link>& links) {
  std::vector<std::vector<std::size_t>> neighbours(node_count);
  for (const Link& link : links) {
    neighbours[link.a].push_back(link.b);
    neighbours[link.b].push_back(link.a);
  }
  std::vector<std::size_t> order;
  std::vector<bool> is_listed(node_count);
  const auto list = [&](std::size_t node) {
    if (!is_listed[node]) order.push_back(node);
    is_listed[node] = true;
  };
  for (std::size_t root = 0, next = 0; root < node_count; ++root) {
    for (list(root); next < order.size(); ++next)
      std::ranges::for_each(neighbours[order[next]], list);
  }
  return order;
}

/// Twice the signed area of the triangle.
int turn(glm::ivec2 a, glm::ivec2 b, glm::ivec2 c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

bool separates(glm::ivec2 a, glm::ivec2 b, glm::ivec2 one, glm::ivec2 other) {
  return std::int64_t{turn(a, b, one)} * turn(a, b, other) < 0;
}

bool passes_through(glm::ivec2 a, glm::ivec2 b, glm::ivec2 node) {
  if (node.x < std::min(a.x, b.x) || node.x > std::max(a.x, b.x) || node.y < std::min(a.y, b.y) ||
      node.y > std::max(a.y, b.y) || node == a || node == b) {
    return false;
  }
  return std::abs(turn(a, b, node)) <
         std::abs(b.y - a.y) * kNodeReach.x + std::abs(b.x - a.x) * kNodeReach.y;
}

class Annealer {
 public:
  explicit Annealer(const Graph& graph) : links_{links_of(graph)}, cells_(graph.node_count) {
    const auto wanted = static_cast<int>(std::ceil(kCellsPerNode * graph.node_count));
    columns_ = std::min(wanted, Layout::kMostColumns);
    const int rows = std::max((wanted + columns_ - 1) / columns_, kFewestRows);
    occupants_ = breadth_first_order(graph.node_count, links_);
    occupants_.resize(columns_ * rows, kEmpty);
    for (std::size_t place = 0; place < graph.node_count; ++place)
      cells_[occupants_[place]] = cell_at(place);
  }

  std::vector<glm::ivec2> run() {
    std::minstd_rand random;
    const auto swaps = static_cast<float>(kSwapsPerNode * cells_.size());
    for (std::size_t swap = 0;; ++swap) {
      const float done = std::max(swap / swaps, static_cast<float>(tests_) / kMostTests);
      if (done >= 1) return cells_;
      const glm::ivec2 from = cells_[random() % cells_.size()];
      const std::size_t to = random() % occupants_.size();
      const float chance =
          static_cast<float>(random()) / static_cast<float>(std::minstd_rand::max());
      const float temperature = kFirstTemperature * (1 - done) * (1 - done);
      try_swap(from.y * columns_ + from.x, to, -temperature * std::log(chance));
    }
  }

 private:
  static constexpr std::size_t kEmpty = SIZE_MAX;
  static constexpr int kFewestRows = 3;  // Rows that stay empty are cut off afterwards.

  [[nodiscard]] glm::ivec2 cell_at(std::size_t place) const {
    return {place % columns_, place / columns_};
  }

  void swap_places(std::size_t one, std::size_t other) {
    std::swap(occupants_[one], occupants_[other]);
    for (const std::size_t place : {one, other}) {
      if (occupants_[place] != kEmpty) cells_[occupants_[place]] = cell_at(place);
    }
  }

  void try_swap(std::size_t one, std::size_t other, float allowed_rise) {
    if (one == other) return;
    const float before = cost_around(occupants_[one], occupants_[other]);
    swap_places(one, other);
    if (cost_around(occupants_[one], occupants_[other]) > before + allowed_rise)
      swap_places(one, other);
  }

  /// The part of the cost that depends on where these two are. Either may be `kEmpty`.
  float cost_around(std::size_t one, std::size_t other) {
    const auto moves = [&](const Link& link) {
      return link.a == one || link.b == one || link.a == other || link.b == other;
    };
    float cost = kLateStartCost * cells_[0].x;
    tests_ += links_.size();
    for (const Link& link : links_) {
      const glm::ivec2 a = cells_[link.a];
      const glm::ivec2 b = cells_[link.b];
      if (moves(link)) {
        cost += link.weight * link_cost(a, b, moves);
        continue;
      }
      for (const std::size_t node : {one, other}) {
        if (node != kEmpty && passes_through(a, b, cells_[node]))
          cost += link.weight * kThroughNodeCost;
      }
    }
    return cost;
  }

  /// A crossing of two links that both move is met twice, and so counts half.
  template <class Moves>
  float link_cost(glm::ivec2 a, glm::ivec2 b, const Moves& moves) {
    tests_ += cells_.size() + links_.size();
    float cost = glm::length(glm::vec2{b - a} * kCellLengths);
    for (const glm::ivec2 cell : cells_) cost += passes_through(a, b, cell) ? kThroughNodeCost : 0;
    for (const Link& link : links_) {
      const glm::ivec2 c = cells_[link.a];
      const glm::ivec2 d = cells_[link.b];
      if (separates(a, b, c, d) && separates(c, d, a, b))
        cost += link.weight * kCrossingCost * (moves(link) ? 0.5F : 1);
    }
    return cost;
  }

  std::vector<Link> links_;
  std::vector<glm::ivec2> cells_;       // By node.
  std::vector<std::size_t> occupants_;  // By place in the grid, row after row.
  int columns_ = 0;
  std::size_t tests_ = 0;
};

}  // namespace

Graph graph_of(const tendon::Animator& animator, std::size_t layer) {
  const std::size_t states = animator.state_count(layer);
  Graph graph;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> joined;
  for (std::size_t i = 0; i < tendon::layer_info(animator, layer).transition_count; ++i) {
    const tendon::TransitionInfo info = tendon::transition_info(animator, layer, i);
    graph.has_any_state |= !info.from;
    joined[{info.from.value_or(states), info.to}].push_back(i);
  }
  graph.node_count = states + (graph.has_any_state ? 1 : 0);
  for (auto& [ends, transitions] : joined)
    graph.arrows.push_back({ends.first, ends.second, std::move(transitions)});
  return graph;
}

bool Layout::is_blocked(const Arrow& arrow) const {
  return std::ranges::any_of(cells, [&](glm::ivec2 cell) {
    return passes_through(cells[arrow.from], cells[arrow.to], cell);
  });
}

Layout lay_out(const Graph& graph) {
  Layout layout{.cells = Annealer{graph}.run()};
  glm::ivec2 corner = layout.cells.front();
  for (const glm::ivec2 cell : layout.cells) corner = glm::min(corner, cell);
  for (glm::ivec2& cell : layout.cells) {
    cell -= corner;
    layout.size = glm::max(layout.size, cell + 1);
  }
  return layout;
}

}  // namespace demo
