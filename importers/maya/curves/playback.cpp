#include "maya/curves/playback.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "maya/common/layers.hpp"
#include "scene/curve.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::maya {
namespace {

std::optional<LayerWeights> weights_at(const Document& document, std::size_t index,
                                       Selection selection, double frame) {
  const Layer& layer = document.layers[index];
  const bool forced = selection.forces_top && index + 1 == selection.count;
  if (index >= selection.count || (layer.silent && !forced)) return std::nullopt;
  if (evaluate(layer.mute, frame) >= 0.5) return std::nullopt;
  return layer_weights(evaluate(layer.weight, frame), layer.overrides, layer.passthrough);
}

double blend(Part part, const Layer& layer, double below, double value,
             const LayerWeights& weights) {
  if (part == Part::kRotateOrder) return blend_choice(below, value, weights);
  const bool multiplies = part == Part::kScale && layer.multiplies_scale;
  return (multiplies ? blend_product : blend_sum)(below, value, weights);
}

using Pivots = decltype(EulerRig::pivots);
constexpr std::array kPivots{Part::kRotatePivot, Part::kScalePivot, Part::kRotatePivotTranslate,
                             Part::kScalePivotTranslate};

}  // namespace

RotateOrder to_order(double number) {
  return static_cast<RotateOrder>(number > 0 ? std::lround(std::min(number, 5.0)) : 0);
}

bool is_animated(const Track* track) {
  return track->source != Source::kStatic || track->layer > 0;
}

Selection default_layers(const Document& document, const ImportOptions& options) {
  return {options.keep_layers ? 1 : document.layers.size()};
}

std::vector<Stack> channel_stacks(const Node& node) {
  std::vector<Stack> stacks;
  std::map<std::string_view, std::size_t> indices;
  for (const Track& track : node.tracks) {
    if (slot_of(node, track)) continue;
    // A driven key has an input of its own, so it cannot be mixed with other layers.
    const std::size_t index = track.curve.driver
                                  ? stacks.size()
                                  : indices.emplace(track.attribute, stacks.size()).first->second;
    if (index == stacks.size()) stacks.emplace_back();
    stacks[index].push_back(&track);
  }
  for (Stack& stack : stacks) std::ranges::stable_sort(stack, {}, &Track::layer);
  return stacks;
}

double stack_value(const Document& document, const Stack& stack, double rest, Selection selection,
                   double frame) {
  double value = rest;
  for (const Track* track : stack) {
    if (const auto weights = weights_at(document, track->layer, selection, frame)) {
      const auto combine = is_choice(track->attribute) ? blend_choice : blend_sum;
      value = combine(value, evaluate(track->curve, frame), *weights);
    }
  }
  return value;
}

bool plays_as_written(const Document& document, const Track& track) {
  const Layer& base = document.layers.front();
  return track.layer == 0 && !base.silent && is_constant(base.mute) && is_constant(base.weight) &&
         base.weight.keys.front().value == 1;
}

std::vector<const SceneCurve*> curves_of(const Document& document, const Stack& stack) {
  std::vector<const SceneCurve*> curves;
  std::vector<bool> listed(document.layers.size());
  for (const Track* track : stack) {
    const Layer& layer = document.layers[track->layer];
    curves.push_back(&track->curve);
    if (!listed[track->layer]) curves.insert(curves.end(), {&layer.weight, &layer.mute});
    listed[track->layer] = true;
  }
  return curves;
}

std::optional<Slot> slot_of(const Node& node, const Track& track) {
  return node.is_transform && !track.curve.driver ? slot_named(track.attribute) : std::nullopt;
}

JointDrive::JointDrive(const Document& document, const Node& node, const SceneJoint& joint,
                       double length)
    : document_{&document} {
  const auto part_of = [&](Part part) -> PartState& { return parts_.at(static_cast<int>(part)); };
  const EulerRig rest = joint.euler.value_or(
      EulerRig{.rest_angles = to_euler(joint.rest.rotation, RotateOrder::kXyz)});
  part_of(Part::kTranslate).rest = joint.rest.translation - pivot_shift(rest.pivots, joint.rest);
  for (std::size_t i = 0; i < kPivots.size(); ++i) part_of(kPivots[i]).rest = rest.pivots[i];
  has_pivots_ = rest.pivots != Pivots{};
  part_of(Part::kRotate).rest = rest.rest_angles;
  part_of(Part::kScale).rest = joint.rest.scale;
  part_of(Part::kJointOrient).rest = to_euler(rest.orient, RotateOrder::kXyz);
  part_of(Part::kRotateAxis).rest = to_euler(rest.axis, RotateOrder::kXyz);
  part_of(Part::kRotateOrder).rest.x = static_cast<int>(rest.order);

  bool keyed_rotation = false;
  for (const Track& track : node.tracks) {
    const auto slot = slot_of(node, track);
    if (!slot) continue;
    PartState& part = part_of(slot->part);
    const Quantity quantity = quantity_of(slot->part);
    if (quantity == Quantity::kLength) part.unit = length;
    if (quantity == Quantity::kAngle) part.unit = document.units.radians;
    has_pivots_ = has_pivots_ || (quantity == Quantity::kLength && slot->part != Part::kTranslate);
    if (quantity == Quantity::kAngle && !is_constant(track.curve)) {
      keyed_rotation = keyed_rotation || track.source == Source::kKeys;
      first_sample_ = track.curve.keys.front().input;
    }
    auto level = std::ranges::lower_bound(part.levels, track.layer, {}, &Level::layer);
    if (level == part.levels.end() || level->layer != track.layer) {
      level = part.levels.insert(level, {track.layer});
    }
    level->tracks.at(slot->axis) = &track;
  }
  if (keyed_rotation) first_sample_.reset();
}

const JointDrive::PartState& JointDrive::state(Part part) const {
  return parts_.at(static_cast<std::size_t>(part));
}

glm::dvec3 JointDrive::value(Part part, RotateOrder order, Selection selection,
                             double frame) const {
  const PartState& source = state(part);
  glm::dvec3 result = source.rest;
  for (const Level& level : source.levels) {
    const auto weights = weights_at(*document_, level.layer, selection, frame);
    if (!weights) continue;
    const Layer& layer = document_->layers[level.layer];
    const bool as_a_whole = part == Part::kRotate && layer.rotates_by_layer && level.layer > 0;
    glm::dvec3 own = layer.overrides ? result : glm::dvec3{0};
    for (int axis = 0; axis < 3; ++axis) {
      const Track* track = level.tracks.at(axis);
      if (track == nullptr) continue;
      own[axis] = evaluate(track->curve, frame) * source.unit;
      if (!as_a_whole) result[axis] = blend(part, layer, result[axis], own[axis], *weights);
    }
    if (as_a_whole) result = blend_rotation(result, own, order, *weights);
  }
  return result;
}

RotateOrder JointDrive::order(Selection selection, double frame) const {
  return to_order(value(Part::kRotateOrder, RotateOrder::kXyz, selection, frame).x);
}

glm::dvec3 JointDrive::value(Part part, Selection selection, double frame) const {
  return value(part, order(selection, frame), selection, frame);
}

EulerRig JointDrive::rig(Selection selection, double frame) const {
  const RotateOrder rotate_order = order(selection, frame);
  const auto angles = [&](Part part) { return value(part, rotate_order, selection, frame); };
  const auto fixed_turn = [&](Part part) {
    const glm::dvec3 turn = angles(part);
    return turn == glm::dvec3{0} ? glm::dquat{1, 0, 0, 0} : from_euler(turn, RotateOrder::kXyz);
  };
  return {rotate_order, fixed_turn(Part::kJointOrient), fixed_turn(Part::kRotateAxis),
          angles(Part::kRotate)};
}

glm::dquat JointDrive::rotation(Selection selection, double frame) const {
  const auto at = [&](double when) {
    const EulerRig euler = rig(selection, when);
    return euler.orient * from_euler(euler.rest_angles, euler.order) * euler.axis;
  };
  if (!first_sample_) return at(frame);
  // Baked angles may leap by a turn between two frames, so they are not interpolated one by one.
  const double before = *first_sample_ + std::floor(frame - *first_sample_);
  return frame == before ? at(frame) : glm::slerp(at(before), at(before + 1), frame - before);
}

Trs JointDrive::pose(Selection selection, double frame) const {
  const auto at = [&](Part part) { return value(part, RotateOrder::kXyz, selection, frame); };
  Trs pose{at(Part::kTranslate), glm::normalize(rotation(selection, frame)), at(Part::kScale)};
  if (has_pivots_) {
    Pivots pivots;
    std::ranges::transform(kPivots, pivots.begin(), at);
    pose.translation += pivot_shift(pivots, pose);
  }
  return pose;
}

}  // namespace tendon::importers::maya
