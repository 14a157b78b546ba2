#pragma once

// The history nodes that take one mesh and whose settings are all in the file.

#include "maya/scene/history/surface.hpp"

namespace tendon::importers::ma {

enum class Outcome : std::uint8_t {
  kApplied,  ///< Which may have changed nothing.
  kSkipped,  ///< Its effect is left out, but the points keep Maya's numbers.
  kUnknown,  ///< Its effect is left out, and Maya may have renumbered the points.
  kTooLarge,
};

/// Has a node of any type that `History` does not replay itself work on the surface. `in` is
/// that node's.
Outcome apply_modifier(const Inputs& in, Stage stage, Surface& surface);

bool is_deformer(const Node& node);

/// Whether the node is a deformer whose envelope is fixed at zero.
bool has_no_envelope(const Node& node);

/// Whether the node changes only UVs, colours or normals.
bool edits_attributes(const Node& node);

/// Whether a mesh is still much the same shape without the node, as it is without smoothing.
bool only_refines(const Node& node);

}  // namespace tendon::importers::ma
