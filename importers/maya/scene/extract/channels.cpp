#include "maya/scene/extract/channels.hpp"

#include <fmt/format.h>

#include "maya/scene/graph/nodes/transforms.hpp"

namespace tendon::importers::ma {

Channel& Channels::add(NodeId node, std::string_view attribute, int index, std::string_view label) {
  std::string name = fmt::format("{}.{}", graph_.document()[node].name, label);
  // Nodes need to differ in name only from their siblings.
  if (const int uses = ++uses_of_name_[name]; uses > 1) name += fmt::format("#{}", uses);
  const Inputs in = graph_.watch(node);
  const bool is_whole = graph_.state(node).locate(attribute, index).attribute->kind == Kind::kWhole;
  return channels_.emplace_back(
      Channel{std::move(name), in.step(), in.number(attribute, index), is_whole});
}

const std::string& Channels::add_morph_weight(NodeId blend_shape, int index) {
  const Channel*& known = morph_weights_[{blend_shape, index}];
  if (known != nullptr) return known->name;
  const NodeState& state = graph_.state(blend_shape);
  const std::string_view alias = state.alias(state.locate("w", index));
  Channel& channel = add(blend_shape, "w", index,
                         alias.empty() ? fmt::format("weight[{}]", index) : std::string{alias});
  channel.is_morph = true;
  known = &channel;
  return channel.name;
}

void Channels::add_visibility(NodeId node) {
  if (source_of(graph_.document()[node], {"v", "visibility"}).node == kNoNode) return;
  if (graph_.state(node).locate("v", 0).attribute != nullptr) {
    add(node, "v", 0, "visibility").needs_motion = true;
  }
}

void Channels::add_custom_attributes(NodeId node) {
  const Node& owner = graph_.document()[node];
  // A constraint's own attributes are the weights of its targets.
  if (owner.added.empty() || owner.inputs.empty() || owner.type.ends_with("Constraint")) return;
  if (!is_transform(owner)) return;
  for (const AddedAttribute& added : owner.added) {
    const Address address = graph_.state(node).locate(added.long_name, 0);
    const Slot* slot = graph_.state(node).find(address);
    if (slot == nullptr || address.attribute->kind == Kind::kMatrix) continue;
    if (address.component < 0 && address.attribute->width() > 1) continue;
    if (slot->feeds[std::max(address.component, 0)].connection != nullptr) {
      add(node, added.long_name, 0, added.long_name);
    }
  }
}

}  // namespace tendon::importers::ma
