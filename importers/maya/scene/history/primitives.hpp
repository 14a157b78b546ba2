#pragma once

// Maya's polygon primitives. Skin weights, tweaks and later history refer to points, edges and
// faces by number, so all three are made in Maya's order.

#include "maya/scene/graph/graph.hpp"
#include "scene/polygons.hpp"

namespace tendon::importers::ma {

/// A primitive whose settings are known, but which has not been made yet.
struct Primitive {
  double corners = 0;  ///< It has no more than these. A file can ask for any number.
  std::function<Polygons()> make{};
};

bool is_primitive(const Node& node);

/// Binds the node's settings. Once they have settled, the result gives the primitive, or nothing if
/// Maya's order is not known for those settings.
std::function<std::optional<Primitive>()> bind_primitive(const Inputs& in);

}  // namespace tendon::importers::ma
