#include "maya/scene/rig.hpp"

#include <algorithm>
#include <set>

#include "maya/scene/extract/scene.hpp"
#include "maya/scene/graph/nodes/anim_curves.hpp"
#include "maya/scene/graph/nodes/ik.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"

namespace tendon::importers {
namespace {

using namespace ma;

// The scene's own import has its textures. Playing the rig yields only motion.
ImportOptions without_textures(ImportOptions options) {
  options.textures = TextureStorage::kNone;
  return options;
}

bool is_time_curve(const Node& node) {
  return is_anim_curve(node) && node.type.starts_with("animCurveT");
}

// Whether the node only brings keys to an attribute.
bool carries_keys(const Node& node) {
  return is_time_curve(node) || node.type == "character" || node.type == "mute" ||
         node.type.starts_with("animBlendNode");
}

bool follows_other_nodes(const Document& document, const Node& node) {
  constexpr std::array<std::string_view, 5> kPosing{"t", "r", "s", "opm", "w"};
  if (!is_transform(node) && node.type != "blendShape") return false;
  const AttributeSet& attributes = catalog().find(node)->attributes;
  return std::ranges::any_of(node.inputs, [&](const Connection& input) {
    const Attribute* attribute = attributes.find(Plug{input.plug}.name).attribute;
    return attribute != nullptr && std::ranges::count(kPosing, attribute->name.brief) > 0 &&
           !input.breaks && !carries_keys(document[input.from.node]);
  });
}

Slot::Feed feed_of(const NodeState& state, const Address& address) {
  const Slot* slot = state.find(address);
  return slot == nullptr ? Slot::Feed{} : slot->feeds[std::max(address.component, 0)];
}

// Where keys for an attribute go. If it is both keyed and constrained, that is the first input of
// its pairBlend.
std::pair<NodeId, std::string> socket_for_keys(Graph& graph, NodeId node,
                                               const std::string& attribute) {
  const Address address = graph.state(node).locate(Plug{attribute});
  const Connection* connection = feed_of(graph.state(node), address).connection;
  if (connection == nullptr || graph.document()[connection->from.node].type != "pairBlend" ||
      address.component < 0) {
    return {node, attribute};
  }
  const NodeId blend = connection->from.node;
  const bool turns = address.attribute->kind == Kind::kAngle;
  Address first = graph.state(blend).locate(turns ? "ir1" : "it1", 0);
  first.component = address.component;
  return {blend, first.full_name()};
}

void stop_own_curves(Graph& graph, double seconds) {
  for (NodeId id = 0; id < graph.document().size(); ++id) {
    const Node& node = graph.document()[id];
    if (!is_time_curve(node) || graph.state(id).locate("o", 0).attribute == nullptr) continue;
    // One that takes its time from another node is as good as a driven key.
    const NodeId clock = source_of(node, {"i", "input"}).node;
    if (clock != kNoNode && graph.document()[clock].type != "time") continue;
    graph.drive(id, "o", id, [seconds](const Inputs& in) {
      const std::optional<AnimCurve> read = read_anim_curve(in.node());
      const double value =
          read ? evaluate(read->curve, seconds * read->frames_per_second) * read->value_unit : 0;
      return [value] { return value; };
    });
  }
}

Rule play_channel(const RigChannel& played) {
  return [played](const Inputs& in) -> Formula {
    if (!played.channel.value_at) return [value = played.channel.value] { return value; };
    if (played.is_continuous) in.declare_continuous();
    return
        [value_at = played.channel.value_at, seconds = in.seconds()] { return value_at(*seconds); };
  };
}

}  // namespace

Rig::Rig(const std::string& path, const Context& context) {
  Report said_already;
  document_ = read_document(
      read_file(path, said_already),
      {without_textures(context.options), said_already, nullptr, nullptr, context.read_model});
  const ma::Document& document = *document_;
  // A node can be moved below a later one, but parents have to come first.
  std::vector<int> node_of_id(document.size(), -1);
  for (NodeId last = 0; last < document.size(); ++last) {
    if (document[last].type.empty() || is_anim_curve(document[last])) continue;
    std::vector<NodeId> path_up;
    for (NodeId id = last; id != kNoNode && node_of_id[id] < 0; id = document[id].parent) {
      path_up.push_back(id);
    }
    std::ranges::reverse(path_up);
    for (const NodeId id : path_up) {
      const NodeId parent = document[id].parent;
      node_of_id[id] = static_cast<int>(nodes_.size());
      nodes_.push_back({document[id].name, parent == kNoNode ? -1 : node_of_id[parent]});
      id_of_node_.push_back(id);
    }
  }
}

Rig::~Rig() = default;

Graph& Rig::graph() {
  if (!graph_) {
    Report said_already;
    graph_ = std::make_unique<Graph>(*document_, 0);
    connect_ik_handles(*graph_, said_already);
  }
  return *graph_;
}

bool Rig::has_controls() const {
  return std::ranges::any_of(id_of_node_, [&](NodeId id) {
    const Node& node = (*document_)[id];
    return node.type == "ikHandle" || follows_other_nodes(*document_, node);
  });
}

std::optional<RigAttribute> Rig::find(int node, std::string_view attribute) {
  const NodeState& state = graph().state(id_of_node_[node]);
  const Address address = state.locate(Plug{attribute});
  if (address.attribute == nullptr || address.attribute->kind == Kind::kMatrix ||
      (address.component < 0 && address.attribute->width() > 1)) {
    return std::nullopt;
  }
  const Slot::Feed feed = feed_of(state, address);
  const bool is_fed = feed.connection != nullptr;
  const bool is_animated = is_fed && carries_keys((*document_)[feed.connection->from.node]);
  return RigAttribute{.stored = state.stored(address)[std::max(address.component, 0)],
                      .is_length = address.attribute->kind == Kind::kLength,
                      .is_angle = address.attribute->kind == Kind::kAngle,
                      .is_animated = is_animated,
                      .is_computed = feed.driver != kNoStep || (is_fed && !is_animated)};
}

// Each channel becomes a curve node, connected as Maya would connect it. So keys on a joint lie
// under its IK handle, and whatever looks for driven attributes finds these too.
Scene Rig::play(std::span<const RigChannel> channels, std::vector<Knot> frames,
                double frames_per_second, const Context& context) {
  ma::Document& document = *document_;
  std::vector<std::pair<NodeId, std::string>> sockets;
  for (const RigChannel& played : channels) {
    sockets.push_back(socket_for_keys(graph(), id_of_node_[played.node], played.channel.attribute));
  }
  graph_.reset();  // It points into the lists of connections, which are about to grow.
  Report report{.on_progress = context.report.on_progress};
  const double own_start = scene_range(document, report).first / document.main->frames_per_second;
  const NodeId first_curve = document.size();
  for (auto& [node, attribute] : sockets) {
    const NodeId curve = document.add({.name = "keys of " + document[node].name,
                                       .type = "animCurveTU",
                                       .where = document[node].where,
                                       .origin = document[node].origin});
    document[node].inputs.push_back({{curve, "o"}, document.keep(std::move(attribute))});
  }
  const auto attach = [&](Graph& graph) {
    stop_own_curves(graph, own_start);
    NodeId curve = first_curve;
    for (const RigChannel& played : channels) {
      graph.drive(curve, "o", curve, play_channel(played));
      ++curve;
    }
  };
  const ma::Performance performance{frames_per_second, std::move(frames), attach};
  Scene scene =
      extract_scene(document, {}, {without_textures(context.options), report}, &performance);

  // Most of the warnings were given when the scene was imported.
  const std::set<std::string> given{context.report.warnings.begin(), context.report.warnings.end()};
  std::ranges::copy_if(report.warnings, std::back_inserter(context.report.warnings),
                       [&](const std::string& warning) { return !given.contains(warning); });
  return scene;
}

}  // namespace tendon::importers
