#include "gltf/instances.hpp"

#include <fmt/format.h>

#include "gltf/accessor.hpp"
#include "gltf/skeleton.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::gltf {
namespace {

struct InstanceAttribute {
  const char* name;
  std::size_t width;
  std::vector<double> Node::*part;
};

constexpr std::array kInstanceAttributes{InstanceAttribute{"TRANSLATION", 3, &Node::translation},
                                         InstanceAttribute{"ROTATION", 4, &Node::rotation},
                                         InstanceAttribute{"SCALE", 3, &Node::scale}};

std::vector<Node> read_copies(Document& document, int index) {
  const Model& model = document.model();
  const Node& node = model.nodes[index];
  const std::size_t count = model.accessors[node.instances.begin()->second].count;
  if (model.nodes.size() + count > kMaxJoints) {
    document.fail(fmt::format("the {} instances of nodes[{}] would make over {} joints", count,
                              index, kMaxJoints));
  }
  document.spend(count * (node.name.size() + node.weights.size()));
  std::vector<Node> copies(count, {.mesh = node.mesh, .weights = node.weights});
  for (std::size_t i = 0; i < count; ++i) {
    copies[i].name = fmt::format("{}.instance{}", node_name(model, index), i);
  }
  for (const auto& [name, width, part] : kInstanceAttributes) {
    const auto accessor = node.instances.find(name);
    if (accessor == node.instances.end()) continue;
    const std::string role = fmt::format("{} of the instances of nodes[{}]", name, index);
    const std::vector<double> numbers = read_numbers(document, accessor->second, width, role);
    if (numbers.size() != count * width) {
      document.fail(fmt::format("{} has {} elements, not {}", role, numbers.size() / width, count));
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto own = std::span{numbers}.subspan(i * width, width);
      (copies[i].*part).assign(own.begin(), own.end());
    }
  }
  return copies;
}

}  // namespace

void make_nodes_of_instances(Document& document) {
  std::vector<Node>& nodes = document.nodes();
  for (int index = 0; index < std::ssize(nodes); ++index) {
    // The transform of a skinned mesh's node is ignored, so its copies would all coincide.
    if (nodes[index].instances.empty() || nodes[index].mesh < 0 || nodes[index].skin >= 0) continue;
    for (Node& copy : read_copies(document, index)) {
      nodes[index].children.push_back(static_cast<int>(nodes.size()));
      nodes.push_back(std::move(copy));
    }
    nodes[index].mesh = -1;
  }
}

}  // namespace tendon::importers::gltf
