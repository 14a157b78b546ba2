#pragma once

// The file's `Model` objects: a hierarchy of transforms.

#include <array>

#include "fbx/document.hpp"

namespace tendon::importers::fbx {

/// Everything that goes into a node's local transform. Angles are in degrees.
struct TransformStack {
  enum Part : std::uint8_t {
    kTranslation,
    kRotation,
    kScaling,
    kPreRotation,
    kPostRotation,
    kRotationPivot,
    kScalingPivot,
    kRotationOffset,
    kScalingOffset,
    kPartCount
  };
  static constexpr std::array<std::string_view, kPartCount> kProperties{
      "Lcl Translation", "Lcl Rotation", "Lcl Scaling",    "PreRotation",  "PostRotation",
      "RotationPivot",   "ScalingPivot", "RotationOffset", "ScalingOffset"};

  std::array<glm::dvec3, kPartCount> parts{};
  RotateOrder order = RotateOrder::kXyz;
  bool has_fixed_rotations = false;  ///< Whether the pre- and post-rotation count.

  /// The same in Maya's terms, which have the same meaning.
  [[nodiscard]] EulerRig rig() const;
  [[nodiscard]] Trs local() const;
  /// The same with this rotation in place of that of the Euler angles.
  [[nodiscard]] Trs local(const glm::dquat& rotation) const;
};

/// How a node takes its parent's scale. The values are the file's.
enum class Inherit : std::uint8_t {
  kAfterRotation,  ///< RrSs: along the node's own axes, so that it never shears.
  kPlain,          ///< RSrs: the product of the matrices.
  kCompensated,    ///< Rrs: the same as RrSs, without the parent's local scale.
};

struct Node {
  ObjectId object = kNoObject;
  std::string name{};
  int parent = -1;  ///< An earlier node, or -1.
  TransformStack stack{};
  Inherit inherit = Inherit::kPlain;
  glm::dmat4 world{1};      ///< Without any animation.
  glm::dmat4 geometric{1};  ///< Moves the node's mesh, and none of its children.
  bool is_bone = false;
  bool is_visible = true;
  bool inherits_visibility = true;
  /// If its values or its curves have such a number. It refuses the file only if the node is used.
  std::optional<UnsoundNumber> fault{};
};

struct Nodes {
  std::vector<Node> all{};       ///< Depth first.
  std::vector<int> of_object{};  ///< -1 for an object that is not a model.
};

Nodes read_nodes(const Document& document);

}  // namespace tendon::importers::fbx
