#include "gltf/skeleton.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/gtc/type_ptr.hpp>

#include "scene/transform.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::gltf {
namespace {

struct NodeUse {
  int parent = -1;
  bool shown = false;
  bool needed = false;
  bool turned = false;  // A clip sets its rotation or its scale.
  bool is_expression = false;
};

std::vector<NodeUse> link_parents(const Document& document) {
  const auto& sources = document.model().nodes;
  std::vector<NodeUse> nodes(sources.size());
  for (int parent = 0; parent < std::ssize(sources); ++parent) {
    for (const int child : sources[parent].children) {
      if (nodes[child].parent >= 0) {
        document.fail(fmt::format("nodes[{}] is a child of both nodes[{}] and nodes[{}]", child,
                                  nodes[child].parent, parent));
      }
      nodes[child].parent = parent;
    }
  }
  return nodes;
}

std::vector<int> depth_first_order(const Document& document, std::span<const NodeUse> nodes) {
  std::vector<int> pending;
  for (int node = static_cast<int>(nodes.size()) - 1; node >= 0; --node) {
    if (nodes[node].parent < 0) pending.push_back(node);
  }
  std::vector<int> order;
  std::vector<bool> reached(nodes.size());
  while (!pending.empty()) {
    const int node = order.emplace_back(pending.back());
    reached[node] = true;
    pending.pop_back();
    const std::vector<int>& children = document.model().nodes[node].children;
    pending.insert(pending.end(), children.rbegin(), children.rend());
  }
  if (order.size() < nodes.size()) {
    document.fail(fmt::format("the parents of nodes[{}] form a cycle",
                              std::find(reached.begin(), reached.end(), false) - reached.begin()));
  }
  return order;
}

void mark_shown(const Document& document, std::span<const int> order, std::span<NodeUse> nodes) {
  const Model& model = document.model();
  const int scene = std::max(model.scene, 0);
  if (model.scenes.size() > 1) {
    document.warn(fmt::format("of {} scenes, only scenes[{}] is read", model.scenes.size(), scene));
  }
  const bool whole_file = model.scenes.empty() || model.scenes[scene].empty();
  if (!whole_file) {
    for (const int root : model.scenes[scene]) nodes[root].shown = true;
  }
  for (const int index : order) {
    NodeUse& node = nodes[index];
    node.shown |= whole_file || (node.parent >= 0 && nodes[node.parent].shown);
  }
}

// A VRM animation keeps its expressions and its gaze in nodes that are no part of the figure.
void hide_vrm_controls(const Document& document, std::span<NodeUse> nodes) {
  const Model& model = document.model();
  if (!model.vrm) return;
  const auto is_control = [&](int node) {
    return node >= 0 && model.nodes[node].mesh < 0 && !model.vrm->bones.contains(node);
  };
  for (const VrmExpression& expression : model.vrm->expressions) {
    if (!is_control(expression.node)) continue;
    nodes[expression.node].shown = false;
    nodes[expression.node].is_expression = true;
  }
  const int gaze = model.vrm->gaze_node;
  if (!is_control(gaze)) return;
  nodes[gaze].shown = false;
  if (nodes[gaze].turned) document.warn("the animation of the gaze (lookAt) is left out");
}

void mark_needed(const Model& model, std::span<const int> order, std::span<NodeUse> nodes) {
  std::vector<bool> skin_used(model.skins.size());
  for (const int index : order) {
    if (!nodes[index].shown) continue;
    const Node& source = model.nodes[index];
    const bool skinned = source.mesh >= 0 && source.skin >= 0;
    if (skinned) skin_used[source.skin] = true;
    nodes[index].needed = !skinned;
  }
  for (std::size_t skin = 0; skin < model.skins.size(); ++skin) {
    for (const int joint : model.skins[skin].joints) {
      nodes[joint].needed |= skin_used[skin] || nodes[joint].shown;
    }
  }
  for (std::size_t i = order.size(); i-- > 0;) {
    const NodeUse& node = nodes[order[i]];
    if (node.needed && node.parent >= 0) nodes[node.parent].needed = true;
  }
}

void mark_turned(const Model& model, std::span<NodeUse> nodes) {
  for (const Animation& animation : model.animations) {
    for (const Animation::Channel& channel : animation.channels) {
      if (channel.path == "rotation" || channel.path == "scale") {
        nodes[channel.node].turned = true;
      }
    }
  }
}

// By more than the rounding of a matrix that was written with six digits.
bool shears(const glm::dmat4& matrix) {
  const glm::dmat4 residue = matrix - to_matrix(to_trs(matrix));
  double size = 0;
  double miss = 0;
  for (int axis = 0; axis < 3; ++axis) {
    size = std::max(size, glm::length(matrix[axis]));
    miss = std::max(miss, glm::length(residue[axis]));
  }
  return miss > 1e-5 * size;
}

// The rotation V for which the axes of `matrix * V` are perpendicular (one-sided Jacobi).
glm::dquat unshearing_rotation(const glm::dmat4& matrix) {
  constexpr int kTurns = 30;
  glm::dquat rotation{1, 0, 0, 0};
  for (int turn = 0; turn < kTurns; ++turn) {
    const glm::dmat3 axes = glm::dmat3{matrix} * glm::mat3_cast(rotation);
    const glm::dvec3& a = axes[(turn + 1) % 3];
    const glm::dvec3& b = axes[(turn + 2) % 3];
    const double overlap = 2 * glm::dot(a, b);
    if (overlap == 0) continue;
    const double excess = glm::dot(a, a) - glm::dot(b, b);
    const double angle = std::atan2(excess < 0 ? -overlap : overlap, std::abs(excess)) / 2;
    rotation = glm::normalize(rotation * glm::angleAxis(angle, glm::dmat3{1}[turn % 3]));
  }
  return rotation;
}

Trs read_trs(const Document& document, int index) {
  const Node& node = document.model().nodes[index];
  Trs trs;
  if (!node.translation.empty()) trs.translation = glm::make_vec3(node.translation.data());
  if (!node.scale.empty()) trs.scale = glm::make_vec3(node.scale.data());
  if (const std::vector<double>& xyzw = node.rotation; !xyzw.empty()) {
    const glm::dquat rotation{xyzw[3], xyzw[0], xyzw[1], xyzw[2]};
    if (glm::length(rotation) == 0) document.fail(fmt::format("nodes[{}].rotation is zero", index));
    trs.rotation = glm::normalize(rotation);
  }
  return trs;
}

// One transform, or an outer and an inner whose product is a matrix that shears.
std::vector<Trs> read_transforms(const Document& document, int index, bool turned) {
  const std::vector<double>& numbers = document.model().nodes[index].matrix;
  if (numbers.empty()) return {read_trs(document, index)};
  const glm::dmat4 matrix = glm::make_mat4(numbers.data());
  if (glm::distance(glm::transpose(matrix)[3], glm::dvec4{0, 0, 0, 1}) > 1e-4) {
    document.fail(fmt::format("nodes[{}].matrix is not affine; it may be transposed", index));
  }
  if (!shears(matrix)) return {to_trs(matrix)};
  if (turned) {
    document.warn(fmt::format(
        "nodes[{}] has an animated rotation or scale, so the shear of its matrix is dropped",
        index));
    return {to_trs(matrix)};
  }
  const glm::dquat inner = unshearing_rotation(matrix);
  return {to_trs(matrix * glm::mat4_cast(inner)), Trs{.rotation = glm::conjugate(inner)}};
}

}  // namespace

std::string node_name(const Model& model, int node) {
  const std::string& name = model.nodes[node].name;
  return name.empty() ? fmt::format("node_{}", node) : name;
}

std::vector<NodeRole> read_skeleton(const Document& document, Scene& scene) {
  std::vector<NodeUse> nodes = link_parents(document);
  const std::vector<int> order = depth_first_order(document, nodes);
  mark_shown(document, order, nodes);
  mark_turned(document.model(), nodes);
  hide_vrm_controls(document, nodes);
  mark_needed(document.model(), order, nodes);

  std::vector<NodeRole> roles(nodes.size());
  for (const int index : order) {
    const NodeUse& node = nodes[index];
    roles[index].shown = node.shown;
    roles[index].is_expression = node.is_expression;
    if (!node.needed) continue;
    const std::string name = node_name(document.model(), index);
    const std::vector<Trs> transforms = read_transforms(document, index, node.turned);
    int parent = node.parent < 0 ? -1 : roles[node.parent].joint;
    roles[index].translated = static_cast<int>(scene.joints.size());
    if (transforms.size() > 1) {
      scene.joints.push_back({name + ".shear", parent, transforms.front()});
      parent = roles[index].translated;
    }
    roles[index].joint = static_cast<int>(scene.joints.size());
    scene.joints.push_back({name, parent, transforms.back()});
  }
  if (scene.joints.empty() && std::ranges::none_of(roles, &NodeRole::is_expression)) {
    document.fail("the file has no nodes, so there is nothing to import");
  }
  if (scene.joints.size() > kMaxJoints) {
    document.fail(
        fmt::format("the nodes make {} joints; the limit is {}", scene.joints.size(), kMaxJoints));
  }
  return roles;
}

std::string shown_name(const Model& model, int node) {
  const int mesh = model.nodes[node].mesh;
  const bool borrows =
      model.nodes[node].name.empty() && mesh >= 0 && !model.meshes[mesh].name.empty();
  return borrows ? model.meshes[mesh].name : node_name(model, node);
}

}  // namespace tendon::importers::gltf
