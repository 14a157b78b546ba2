#include "animator/layout.hpp"

#include <glm/geometric.hpp>
#include <set>

#include "demo/hero.hpp"

namespace demo {
namespace {

/// Walks along each arrow, and counts the other nodes whose middle it enters.
int nodes_run_through(const Graph& graph, const Layout& layout) {
  int count = 0;
  for (const Arrow& arrow : graph.arrows) {
    std::set<std::size_t> met;
    for (int step = 0; step <= 100; ++step) {
      const glm::vec2 at = glm::mix(glm::vec2{layout.cells[arrow.from]},
                                    glm::vec2{layout.cells[arrow.to]}, step / 100.0F);
      for (std::size_t node = 0; node < graph.node_count; ++node) {
        if (glm::distance(at, glm::vec2{layout.cells[node]}) < 0.25F) met.insert(node);
      }
    }
    count += static_cast<int>(met.size()) - 2;
  }
  return count;
}

void check_each_has_its_own_cell(const Layout& layout, std::size_t count) {
  std::set<std::pair<int, int>> used;
  for (const glm::ivec2 cell : layout.cells) {
    if (cell.x >= 0 && cell.y >= 0 && cell.x < layout.size.x && cell.y < layout.size.y)
      used.emplace(cell.x, cell.y);
  }
  CHECK(used.size() == count);
}

TEST_CASE_FIXTURE(HeroFiles, "a graph has a node for any state, and one arrow for each pair") {
  edit(R"("after": 1})", R"("after": 1}, {"from": "strike", "to": "idle", "when": "!armed"})");
  const auto hero = load();
  const Graph graph = graph_of(tendon::Animator::of(hero->asset()).value(), 0);
  CHECK(graph.node_count == 4);
  REQUIRE(graph.arrows.size() == 4);
  CHECK(graph.arrows[2].transitions == std::vector<std::size_t>{3, 4});
  CHECK(graph.is_any_state(graph.arrows[3].from));
  CHECK(graph.arrows[3].to == 2);
  CHECK(nodes_run_through(graph, lay_out(graph)) == 0);
}

TEST_CASE("thirty states fit the panel, with arrows clear of them, the same every time") {
  // Five combos of three leave a hub, and a ring of 14 hangs on it. Any state leads to two.
  Graph graph{.node_count = 31, .has_any_state = true, .arrows = {{30, 29}, {30, 1}, {0, 16}}};
  for (std::size_t first = 1; first < 16; first += 3)
    graph.arrows.insert(graph.arrows.end(),
                        {{0, first}, {first, first + 1}, {first + 1, first + 2}});
  for (std::size_t i = 0; i < 14; ++i) graph.arrows.push_back({16 + i, 16 + (i + 1) % 14});
  const Layout layout = lay_out(graph);
  check_each_has_its_own_cell(layout, 31);
  CHECK(layout.size.x <= 5);
  CHECK(layout.size.y <= 8);
  CHECK(nodes_run_through(graph, layout) == 0);
  CHECK(lay_out(graph).cells == layout.cells);
}

TEST_CASE("an arrow is blocked by a node on its way, and not by one beside it") {
  const Layout layout{{3, 3}, {{0, 0}, {1, 0}, {2, 0}, {2, 2}}};
  CHECK(layout.is_blocked({0, 2}));
  CHECK_FALSE(layout.is_blocked({0, 1}));
  CHECK_FALSE(layout.is_blocked({0, 3}));
}

TEST_CASE("a lone state and thousands of them are laid out too") {
  CHECK(lay_out({.node_count = 1, .arrows = {{0, 0}}}).size == glm::ivec2{1, 1});
  Graph hub{.node_count = 3000};
  for (std::size_t spoke = 1; spoke < hub.node_count; ++spoke) hub.arrows.push_back({0, spoke});
  check_each_has_its_own_cell(lay_out(hub), hub.node_count);
}

}  // namespace
}  // namespace demo
