#pragma once

#include <glm/vec2.hpp>
#include <tendon/animator_graph.hpp>
#include <vector>

namespace demo {

/// The arrow for all transitions from one node to another.
struct Arrow {
  std::size_t from = 0;
  std::size_t to = 0;
  std::vector<std::size_t> transitions{};
};

/// A layer's states and transitions. Node `i` is state `i`. If any transition is from any state,
/// one more node stands for that.
struct Graph {
  std::size_t node_count = 0;
  bool has_any_state = false;
  std::vector<Arrow> arrows{};

  [[nodiscard]] bool is_any_state(std::size_t node) const {
    return has_any_state && node == node_count - 1;
  }
};

Graph graph_of(const tendon::Animator& animator, std::size_t layer);

/// A cell of a grid for each node, and no two in one.
struct Layout {
  /// More would leave too little width for names. A large graph grows downward.
  static constexpr int kMostColumns = 5;

  glm::ivec2 size{0};  ///< Columns and rows.
  std::vector<glm::ivec2> cells{};

  /// Whether another node is in the way of a straight arrow.
  [[nodiscard]] bool is_blocked(const Arrow& arrow) const;
};

/// Keeps straight arrows short, clear of other nodes, and from crossing, as far as it can. One
/// graph always gets one layout, so a reload that changes only numbers moves nothing.
Layout lay_out(const Graph& graph);

}  // namespace demo
