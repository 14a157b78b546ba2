#include "maya/scene/reader/keep_in_place.hpp"

#include <fmt/format.h>

#include <cmath>

#include "maya/scene/graph/nodes/transforms.hpp"

namespace tendon::importers::ma {
namespace {

void set_triple(Document& document, NodeId id, const Origin& origin, std::string_view attribute,
                const glm::dvec3& value) {
  if (!std::isfinite(glm::length(value))) return;
  document[id].settings.push_back(
      {attribute, document.keep(fmt::format("{} {} {}", value.x, value.y, value.z)), &origin});
}

}  // namespace

void keep_in_place(Document& document, NodeId moved, NodeId old_parent) {
  const Node& node = document[moved];
  if (!is_transform(node)) return;
  Graph graph{document, 0};
  const Inputs in = graph.watch(moved);
  const Matrix was_above = old_parent == kNoNode ? nullptr : in.of(old_parent).matrix("wm");
  const Matrix is_above = in.matrix("pm");
  const Matrix offset = in.matrix("opm");
  const Number inherits = in.number("it");
  const Number order = in.number("ro");
  const auto read_stack = bind_stack(in);
  graph.settle();
  if (*inherits == 0) return;
  const TransformStack before = read_stack();
  const glm::dmat4 local = inverse_or_identity(*is_above) *
                           (was_above == nullptr ? glm::dmat4{1} : *was_above) * *offset *
                           before.matrix();
  if (local == before.matrix()) return;

  // A joint takes up the turn in its orient, and a transform in its rotation.
  const TransformStack wanted = decompose(scaling(1.0 / before.compensation) * local);
  TransformStack after = before;
  after.scale = wanted.scale;
  after.shear = wanted.shear;
  const glm::dquat turn = wanted.rotation * glm::conjugate(before.axis);
  const bool joint = is_joint(node);
  if (joint) after.orient = turn * glm::conjugate(before.rotation);
  if (!joint) after.rotation = turn;
  after.translation += glm::dvec3{local[3] - after.matrix()[3]};

  const Origin& origin = document.keep(Origin{.text = node.origin->text, .radians = 1});
  set_triple(document, moved, origin, "t", after.translation);
  set_triple(document, moved, origin, "s", after.scale);
  set_triple(document, moved, origin, "sh", after.shear);
  set_triple(document, moved, origin, joint ? "jo" : "r",
             joint ? to_euler(after.orient, RotateOrder::kXyz)
                   : to_euler(after.rotation, rotate_order(*order)));
}

}  // namespace tendon::importers::ma
