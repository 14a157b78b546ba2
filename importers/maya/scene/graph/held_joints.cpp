#include "maya/scene/graph/held_joints.hpp"

#include <algorithm>

#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

using BindMatrices = std::map<NodeId, glm::dmat4>;

constexpr std::array<std::string_view, 3> kTrsAttributes{"t", "r", "s"};

// Binds only what a skeleton binds too, so a graph without gaps is no slower for it.
bool joints_have_gaps(Graph& graph) {
  const Document& document = graph.document();
  std::vector<bool> seen(document.size());
  std::vector<StepId> steps;
  for (NodeId joint = 0; joint < document.size(); ++joint) {
    if (!is_joint(document[joint])) continue;
    std::vector<NodeId> path;
    for (NodeId id = joint; id != kNoNode && !seen[id]; id = document[id].parent) {
      seen[path.emplace_back(id)] = true;
    }
    std::ranges::reverse(path);
    for (const NodeId id : path) {
      const Inputs in = graph.watch(id);
      std::ignore = in.matrix("opm");
      std::ignore = in.matrix("m");
      steps.push_back(in.step());
    }
  }
  graph.settle();
  return std::ranges::any_of(steps, [&](StepId step) { return graph.has_gap(step); });
}

const glm::dmat4* stored_matrix(const NodeState& state, std::string_view name, int index) {
  const Slot* slot = state.find(state.locate(name, index));
  return slot == nullptr ? nullptr : slot->matrix.get();
}

// In the world. A skin's matrices come before a joint's own, which can be out of date.
BindMatrices bind_matrices(Graph& graph) {
  const Document& document = graph.document();
  BindMatrices matrices;
  for (NodeId id = 0; id < document.size(); ++id) {
    if (is_joint(document[id])) {
      if (const glm::dmat4* own = stored_matrix(graph.state(id), "bps", 0)) {
        matrices.try_emplace(id, *own);
      }
    } else if (document[id].type == "skinCluster") {
      for (const Connection& input : inputs_of(document[id], {"ma", "matrix"})) {
        const glm::dmat4* inverse = stored_matrix(graph.state(id), "pm", Plug{input.plug}.first());
        if (inverse != nullptr) matrices[input.from.node] = inverse_or_identity(*inverse);
      }
    }
  }
  return matrices;
}

struct Socket {
  NodeId node = kNoNode;
  Address address{};
};

// What is connected to one number. No node if nothing is, or if an IK handle overrides it.
Socket feeder_of(Graph& graph, const Socket& socket) {
  const Slot* slot = graph.state(socket.node).find(socket.address);
  const Slot::Feed feed = slot == nullptr ? Slot::Feed{} : slot->feeds[socket.address.component];
  if (feed.connection == nullptr || feed.driver != kNoStep) return {};
  const Endpoint& from = feed.connection->from;
  Address address = graph.state(from.node).locate(Plug{from.plug});
  if (address.component < 0) address.component = feed.whole ? socket.address.component : 0;
  return {from.node, address};
}

Socket input_of(Graph& graph, const Socket& output, std::string_view name) {
  return {output.node,
          {graph.state(output.node).locate(name, 0).attribute, 0, output.address.component}};
}

bool is_fed_by_unknown(Graph& graph, const Socket& socket) {
  Socket feeder = feeder_of(graph, socket);
  if (feeder.node != kNoNode && graph.document()[feeder.node].type == "unitConversion") {
    feeder = feeder_of(graph, input_of(graph, feeder, "i"));
  }
  return feeder.node != kNoNode && feeder.address.attribute == nullptr;
}

// Where a number of a joint enters from a node that cannot be evaluated: at the joint itself, or at
// a pairBlend, whose other input may have keys that still count.
std::optional<Socket> find_gap(Graph& graph, const Socket& channel, TrsPart part) {
  if (is_fed_by_unknown(graph, channel)) return channel;
  const Socket feeder = feeder_of(graph, channel);
  if (feeder.node == kNoNode || graph.document()[feeder.node].type != "pairBlend") return {};
  const Socket second = input_of(graph, feeder, part == TrsPart::kRotate ? "ir2" : "it2");
  return is_fed_by_unknown(graph, second) ? std::optional{second} : std::nullopt;
}

struct HeldJoint {
  glm::dmat4 bind_pose{1};
  bool has_collapsed = false;
};

// A gap further upstream may only spoil a detail, such as a noise on a control. So it counts only
// if it leaves the joint at the origin, on its parent or without size.
HeldJoint examine(Graph& graph, NodeId joint, const BindMatrices& binds) {
  // Zeros lead to exact coincidence. This share of the distance in the bind pose allows rounding.
  constexpr double kCollapsedShare = 1e-6;
  const NodeId parent = graph.document()[joint].parent;
  const auto parent_bind = binds.find(parent);
  const bool parent_is_bound = parent_bind != binds.end();
  const Inputs own = graph.watch(joint);
  const Inputs around = graph.watch(joint);
  std::ignore = own.matrix("opm");
  const Matrix local = own.matrix("m");
  const Matrix world = around.matrix("wm");
  const Matrix above = parent == kNoNode ? nullptr : around.of(parent).matrix("wm");
  graph.settle();

  const glm::dmat4 parent_now = above == nullptr ? glm::dmat4{1} : *above;
  const glm::dmat4& parent_then = parent_is_bound ? parent_bind->second : parent_now;
  const glm::dmat4& bind = binds.at(joint);
  const auto has_fallen_onto = [&](const glm::dvec4& now, const glm::dvec4& then) {
    return glm::distance((*world)[3], now) < kCollapsedShare * glm::distance(bind[3], then);
  };
  const glm::dvec4 origin{0, 0, 0, 1};
  return {inverse_or_identity(parent_then) * bind,
          graph.has_gap((parent_is_bound ? own : around).step()) &&
              (has_fallen_onto(origin, origin) || has_fallen_onto(parent_now[3], parent_then[3]) ||
               glm::determinant(*local) == 0)};
}

// Returns whether the joint has any gaps of its own.
bool hold_gaps(Graph& graph, NodeId joint, const std::optional<glm::dmat4>& bind_pose,
               std::vector<Hold>& holds) {
  const NodeState& state = graph.state(joint);
  const std::size_t before = holds.size();
  for (const TrsPart part : {TrsPart::kTranslate, TrsPart::kRotate, TrsPart::kScale}) {
    Address address = state.locate(kTrsAttributes.at(static_cast<std::size_t>(part)), 0);
    const glm::dvec4 stored = state.stored(address);
    const bool is_saved = stored != address.attribute->initial || !bind_pose;
    for (address.component = 0; address.component < 3; ++address.component) {
      const std::optional<Socket> gap = find_gap(graph, {joint, address}, part);
      if (!gap) continue;
      holds.push_back({joint, part, bind_pose.value_or(glm::dmat4{1}),
                       is_saved ? std::optional{stored[address.component]} : std::nullopt,
                       gap->node, gap->address.full_name()});
    }
  }
  return holds.size() > before;
}

}  // namespace

std::optional<std::vector<Hold>> find_holds(Graph& graph) {
  if (!joints_have_gaps(graph)) return std::nullopt;
  const BindMatrices binds = bind_matrices(graph);
  std::vector<Hold> holds;
  for (NodeId joint = 0; joint < graph.document().size(); ++joint) {
    if (!is_joint(graph.document()[joint])) continue;
    if (!binds.contains(joint)) {
      hold_gaps(graph, joint, std::nullopt, holds);
      continue;
    }
    const HeldJoint held = examine(graph, joint, binds);
    if (hold_gaps(graph, joint, held.bind_pose, holds) || !held.has_collapsed) continue;
    for (std::size_t part = 0; part < kTrsAttributes.size(); ++part) {
      holds.push_back({joint, static_cast<TrsPart>(part), held.bind_pose, std::nullopt, joint,
                       std::string{kTrsAttributes.at(part)}});
    }
  }
  return holds;
}

void apply_holds(Graph& graph, std::span<const Hold> holds) {
  for (const Hold& hold : holds) {
    graph.drive(hold.node, hold.attribute, hold.joint, [hold](const Inputs& in) -> Formula {
      // What the hold replaces is still bound, so that the warning names it.
      std::ignore = in.of(hold.node).incoming().number(hold.attribute);
      if (hold.saved) return [value = *hold.saved] { return value; };
      return [bind_pose = hold.bind_pose, offset = in.matrix("opm"),
              part_of = bind_part_of_matrix(in, hold.part)] {
        return part_of(inverse_or_identity(*offset) * bind_pose);
      };
    });
  }
}

}  // namespace tendon::importers::ma
