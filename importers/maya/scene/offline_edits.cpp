// The caller's nodes go into a document first, and the edits are read after them. A channel that
// the edits do not connect is driven by the caller's value.

#include <algorithm>
#include <mutex>

#include "maya/scene/graph/graph.hpp"
#include "maya/scene/ma.hpp"
#include "maya/scene/reader/statements.hpp"

namespace tendon::importers {
namespace {

using namespace ma;

void add_node(Document& document, const EditNode& node, const Origin& origin) {
  const bool is_joint = std::ranges::any_of(node.channels, [](const EditChannel& channel) {
    return channel.attribute.starts_with("jointOrient");
  });
  Node added{.name = node.name.substr(node.name.rfind('|') + 1),
             .type = is_joint ? "joint" : "transform",
             .where = origin.text->view(),
             .origin = &origin,
             .parent = node.parent};
  for (const EditChannel& channel : node.channels) {
    if (catalog().find(added)->attributes.find(channel.attribute).attribute != nullptr) continue;
    const std::string_view name = document.keep(channel.attribute);
    added.added.push_back({name, name});
  }
  if (is_joint && node.parent >= 0 && document[node.parent].type == "joint") {
    added.inputs.push_back({{node.parent, "s"}, "is"});
  }
  document.add(std::move(added));
}

// The long names of the numbers that the edits set or connect on a node, apart from the links that
// `add_node` made.
struct Touched {
  std::vector<std::string> set{};
  std::vector<std::string> connected{};
};

void add_names(const Address& address, std::vector<std::string>& names) {
  if (address.attribute == nullptr || address.attribute->kind == Kind::kMatrix) return;
  if (address.component >= 0 || address.attribute->components.empty()) {
    return names.push_back(address.full_name());
  }
  for (const Attribute::Spelling& component : address.attribute->components) {
    names.push_back(component.full);
  }
}

Touched touched(Graph& graph, NodeId id) {
  const Node& node = graph.document()[id];
  Touched names;
  for (const Setting& setting : node.settings) {
    if (!Values{setting}.empty()) add_names(graph.state(id).locate(Plug{setting.plug}), names.set);
  }
  for (const Connection& input : node.inputs) {
    if (!input.breaks && input.plug != "is") {
      add_names(graph.state(id).locate(Plug{input.plug}), names.connected);
    }
  }
  return names;
}

// Drives the channels that stay the caller's, and returns the names of the others. As in Maya, a
// set value does not displace an animated one.
std::vector<std::string> hand_over(Graph& graph, NodeId id, const EditNode& node) {
  Touched names = touched(graph, id);
  for (const EditChannel& channel : node.channels) {
    const std::string& name = graph.state(id).locate(channel.attribute, 0).full_name();
    if (channel.value_at) std::erase(names.set, name);
    if (std::ranges::count(names.set, name) + std::ranges::count(names.connected, name) > 0) {
      continue;
    }
    graph.drive(id, name, id, [channel](const Inputs& in) -> Formula {
      if (!channel.value_at) return [value = channel.value] { return value; };
      return [value_at = channel.value_at, seconds = in.seconds()] { return value_at(*seconds); };
    });
  }
  names.set.insert(names.set.end(), names.connected.begin(), names.connected.end());
  std::ranges::sort(names.set);
  names.set.erase(std::unique(names.set.begin(), names.set.end()), names.set.end());
  return std::move(names.set);
}

// Runs the program once for all the channels that are asked for at one time.
struct Clock {
  std::shared_ptr<Program> program{};
  std::mutex mutex{};

  double read(Number value, double seconds) {
    const std::scoped_lock lock{mutex};
    if (program->seconds != seconds) program->run(seconds);
    return *value;
  }
};

}  // namespace

std::vector<EditNode> apply_ma_edits(const Text& text, std::string_view edits,
                                     std::vector<EditNode> nodes, const Context& context) {
  Document document;
  const Origin& origin = document.keep(Origin{&text});
  for (const EditNode& node : nodes) add_node(document, node, origin);
  read_statements(document, text, edits, context);

  Graph graph{document, 0};
  std::vector<std::vector<std::string>> changed;
  changed.reserve(nodes.size());
  for (const EditNode& node : nodes) {
    changed.push_back(hand_over(graph, static_cast<NodeId>(changed.size()), node));
  }
  const auto clock = std::make_shared<Clock>();
  clock->program = graph.program();
  std::vector<Watched> watched;
  for (NodeId id = 0; id < static_cast<NodeId>(nodes.size()); ++id) {
    std::vector<EditChannel>& channels = nodes[id].channels;
    const Inputs all = graph.watch(id);
    for (const std::string& name : changed[id]) std::ignore = all.number(name);
    watched.push_back({all.step(), document[id].name});
    for (const std::string& name : changed[id]) {
      const Inputs in = graph.watch(id);
      const Number value = in.number(name);
      graph.settle();
      std::erase_if(channels,
                    [&](const EditChannel& channel) { return channel.attribute == name; });
      channels.push_back({name, *value});
      if (!graph.varies(in.step())) continue;
      channels.back().value_at = [clock, value](double seconds) {
        return clock->read(value, seconds);
      };
    }
  }
  graph.settle();
  graph.warn_of_doubts(watched, {}, context.report);
  return nodes;
}

}  // namespace tendon::importers
