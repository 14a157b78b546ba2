#pragma once

#include <span>

#include "gltf/document.hpp"

namespace tendon::importers::gltf {

/// What a primitive takes from the node that shows it.
struct PrimitiveUse {
  std::string label{};  ///< Names the primitive in messages.
  Material material{};
  std::span<const Binding> skin{};          ///< Empty if the node has none.
  std::span<const std::string> channels{};  ///< One for each morph target.
};

/// A mesh without a name, and without bindings unless there is a skin. It has no indices if the
/// primitive has no triangles.
SceneMesh read_primitive(Document& document, const Primitive& primitive, const PrimitiveUse& use);

}  // namespace tendon::importers::gltf
