#pragma once

#include "maya/scene/graph/graph.hpp"
#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {

bool is_transform(const Node& node);  ///< Joints and constraints are transforms too.
bool is_joint(const Node& node);

/// A file does not say, but its default cameras show it.
UpAxis up_axis(const Document& document);
glm::dvec3 up_vector(const Document& document);

/// The attributes of every transform, for the types that derive from it.
Attributes transform_attributes();

/// The attributes of every shape.
Attributes shape_attributes();

/// Whichever limits are switched on for a node's translation, rotation or scale.
class Limits {
 public:
  /// `letter` is "t", "r" or "s".
  Limits(const Inputs& in, std::string_view letter);

  [[nodiscard]] bool empty() const { return bounds_.empty(); }
  /// The nearest value within the limits.
  glm::dvec3 operator()(glm::dvec3 value) const;

 private:
  std::vector<Triple> bounds_;
};

/// Three angles and their order.
struct Euler {
  Triple angles{};
  Number order = nullptr;

  glm::dquat operator*() const;
};

/// A joint's `orient` or a transform's `axis`, which always turn about x, then y, then z.
glm::dquat fixed_rotation(const glm::dvec3& angles);

/// Binds all that goes into a node's local matrix, with the rotation taken from `angles`.
std::function<TransformStack()> bind_stack(const Inputs& in, std::string_view angles = "r");

enum class TrsPart : std::uint8_t { kTranslate, kRotate, kScale };

/// The reverse, for a node without pivots: the value that one of its three attributes needs for it
/// to have a given local matrix.
std::function<glm::dvec3(const glm::dmat4&)> bind_part_of_matrix(const Inputs& in, TrsPart part);

}  // namespace tendon::importers::ma
