#pragma once

// Evaluates a document's tracks through its layers.

#include <array>

#include "maya/curves/attributes.hpp"
#include "maya/curves/document.hpp"

namespace tendon::importers::maya {

/// The layers that play: the lowest `count`, apart from the silent ones.
struct Selection {
  std::size_t count = 0;
  bool forces_top = false;  ///< The highest of them plays even if it is silent.
};

/// For the value of a `rotateOrder` attribute.
RotateOrder to_order(double number);

/// False for a static value on the base layer.
bool is_animated(const Track* track);

/// The layers of the first clip: all of them, unless they are kept apart.
Selection default_layers(const Document& document, const ImportOptions& options);

/// The tracks of one attribute, from the bottom layer up.
using Stack = std::vector<const Track*>;

/// A stack for each attribute that is no part of a joint's pose.
std::vector<Stack> channel_stacks(const Node& node);

double stack_value(const Document& document, const Stack& stack, double rest, Selection selection,
                   double frame);

/// Whether the track is on the base layer, and that layer is neither muted nor weighted.
bool plays_as_written(const Document& document, const Track& track);

/// The curves that shape a stack: its own and those of its layers.
std::vector<const SceneCurve*> curves_of(const Document& document, const Stack& stack);

/// The part of a joint's pose that a track gives, if any.
std::optional<Slot> slot_of(const Node& node, const Track& track);

/// Poses one joint from one node's tracks. The document must outlive it and stay where it is.
class JointDrive {
 public:
  /// Attributes without a track take their values from `joint`. `length` is the size of the
  /// document's linear unit in the joint's.
  JointDrive(const Document& document, const Node& node, const SceneJoint& joint, double length);

  [[nodiscard]] Trs pose(Selection selection, double frame) const;
  [[nodiscard]] EulerRig rig(Selection selection, double frame) const;
  /// In radians and the joint's lengths.
  [[nodiscard]] glm::dvec3 value(Part part, Selection selection, double frame) const;

 private:
  // The x, y and z tracks of one part on one layer; any may be missing.
  struct Level {
    std::size_t layer = 0;
    std::array<const Track*, 3> tracks{};
  };
  struct PartState {
    glm::dvec3 rest{0};
    double unit = 1;
    std::vector<Level> levels{};
  };

  [[nodiscard]] const PartState& state(Part part) const;
  [[nodiscard]] RotateOrder order(Selection selection, double frame) const;
  [[nodiscard]] glm::dvec3 value(Part part, RotateOrder order, Selection selection,
                                 double frame) const;
  [[nodiscard]] glm::dquat rotation(Selection selection, double frame) const;

  const Document* document_;
  std::array<PartState, kPartCount> parts_{};
  bool has_pivots_ = false;
  std::optional<double>
      first_sample_;  // Set if the rotation is known only on whole frames from it.
};

}  // namespace tendon::importers::maya
