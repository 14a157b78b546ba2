#include "fbx/nodes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scene/transform.hpp"

namespace tendon::importers::fbx {
namespace {

constexpr std::array kOrders{RotateOrder::kXyz, RotateOrder::kXzy, RotateOrder::kYzx,
                             RotateOrder::kYxz, RotateOrder::kZxy, RotateOrder::kZyx,
                             RotateOrder::kXyz};  // The last is "spheric XYZ".

glm::dquat fixed_rotation(const glm::dvec3& degrees) {
  if (degrees == glm::dvec3{0}) return {1, 0, 0, 0};
  return from_euler(glm::radians(degrees), RotateOrder::kXyz);
}

bool is_bone_kind(std::string_view subtype) {
  return subtype == "LimbNode" || subtype == "Limb" || subtype == "Root";
}

TransformStack read_stack(const Properties& properties) {
  TransformStack stack;
  for (std::size_t part = 0; part < stack.parts.size(); ++part) {
    const glm::dvec3 neutral{part == TransformStack::kScaling ? 1.0 : 0.0};
    stack.parts[part] = properties.triple(TransformStack::kProperties[part], neutral);
  }
  stack.has_fixed_rotations = properties.flag("RotationActive", false) &&
                              !properties.flag("RotationSpaceForLimitOnly", false);
  if (stack.has_fixed_rotations) {
    stack.order = kOrders[properties.choice("RotationOrder", kOrders.size(), 0)];
  }
  return stack;
}

Node read_node(const Document& document, ObjectId id, int parent) {
  const Properties properties = document.properties(id);
  const auto is_bone_attribute = [&](ObjectId attribute) {
    return is_bone_kind(document[attribute].subtype);
  };
  const std::string name = document.name(id);
  Node node{
      .object = id,
      .name = name.empty() ? fmt::format("node_{}", id) : name,
      .parent = parent,
      .stack = {.parts = {glm::dvec3{0}, glm::dvec3{0}, glm::dvec3{1}}},
      .inherit = static_cast<Inherit>(properties.choice("InheritType", 3, 1)),
      .is_bone = is_bone_kind(document[id].subtype) ||
                 std::ranges::any_of(document.sources(id, "NodeAttribute"), is_bone_attribute)};
  try {
    node.is_visible = properties.flag("Visibility", true);
    node.inherits_visibility = properties.flag("Visibility Inheritance", true);
    node.stack = read_stack(properties);
    const bool has_mesh = document[id].record->find("Vertices") != nullptr ||
                          !document.sources(id, "Geometry").empty();
    if (!has_mesh) return node;
    node.geometric =
        to_matrix({properties.triple("GeometricTranslation", glm::dvec3{0}),
                   fixed_rotation(properties.triple("GeometricRotation", glm::dvec3{0})),
                   properties.triple("GeometricScaling", glm::dvec3{1})});
  } catch (const UnsoundNumber& fault) {
    node.fault = fault;
  }
  return node;
}

// A model with several parents is an instanced group, which only its first place keeps.
ObjectId parent_of(const Document& document, ObjectId model) {
  ObjectId parent = kNoObject;
  for (const auto& [object, property] : document[model].destinations) {
    if (!property.empty() || !document[object].is("Model") || object == parent) continue;
    if (parent == kNoObject) {
      parent = object;
      continue;
    }
    document.tree().warn(document[model].where(),
                         fmt::format("\"{}\" has several parents, and is kept only under \"{}\"",
                                     document.name(model), document.name(parent)));
    break;
  }
  return parent;
}

// A node's world matrix is `unscaled` times the scale that it is handed and its own.
void set_world_matrices(std::vector<Node>& nodes) {
  struct Carried {
    glm::dmat4 unscaled{1};
    glm::dvec3 handed{1};
    glm::dvec3 whole{1};
  };
  std::vector<Carried> carried(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    Node& node = nodes[i];
    Carried& own = carried[i];
    const auto [translation, rotation, scale] = node.stack.local();
    if (node.parent < 0 || node.inherit == Inherit::kPlain) {
      own.unscaled = to_matrix({translation, rotation});
      if (node.parent >= 0) own.unscaled = nodes[node.parent].world * own.unscaled;
    } else {
      const Carried& parent = carried[node.parent];
      own.unscaled = parent.unscaled * to_matrix({parent.whole * translation, rotation});
      own.handed = node.inherit == Inherit::kAfterRotation ? parent.whole : parent.handed;
    }
    own.whole = own.handed * scale;
    node.world = own.unscaled * scaling(own.whole);
  }
}

}  // namespace

EulerRig TransformStack::rig() const {
  EulerRig result{.order = order,
                  .rest_angles = glm::radians(parts[kRotation]),
                  .pivots = {parts[kRotationPivot], parts[kScalingPivot], parts[kRotationOffset],
                             parts[kScalingOffset]}};
  if (has_fixed_rotations) {
    result.orient = fixed_rotation(parts[kPreRotation]);
    result.axis = glm::conjugate(fixed_rotation(parts[kPostRotation]));
  }
  return result;
}

Trs TransformStack::local() const {
  return local(from_euler(glm::radians(parts[kRotation]), order));
}

Trs TransformStack::local(const glm::dquat& rotation) const {
  const EulerRig euler = rig();
  Trs result{parts[kTranslation], euler.orient * rotation * euler.axis, parts[kScaling]};
  result.translation += pivot_shift(euler.pivots, result);
  return result;
}

Nodes read_nodes(const Document& document) {
  std::vector<std::vector<ObjectId>> children(document.size());
  std::vector<std::pair<ObjectId, int>> pending;  // Models, each with the node of its parent.
  for (ObjectId id = 0; id < document.size(); ++id) {
    if (!document[id].is("Model")) continue;
    const ObjectId parent = parent_of(document, id);
    parent == kNoObject ? pending.push_back({id, -1}) : children[parent].push_back(id);
  }
  std::ranges::reverse(pending);
  Nodes nodes{.of_object = std::vector<int>(document.size(), -1)};
  while (!pending.empty()) {
    const auto [id, parent] = pending.back();
    pending.pop_back();
    const int index = nodes.of_object[id] = static_cast<int>(nodes.all.size());
    nodes.all.push_back(read_node(document, id, parent));
    for (std::size_t i = children[id].size(); i-- > 0;)
      pending.emplace_back(children[id][i], index);
  }
  for (ObjectId id = 0; id < document.size(); ++id) {
    if (!document[id].is("Model") || nodes.of_object[id] >= 0) continue;
    document.tree().fail(document[id].where(),
                         fmt::format("the parents of \"{}\" form a cycle", document.name(id)));
  }
  set_world_matrices(nodes.all);
  return nodes;
}

}  // namespace tendon::importers::fbx
