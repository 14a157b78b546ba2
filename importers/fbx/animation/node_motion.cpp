#include "fbx/animation/node_motion.hpp"

#include "scene/curve.hpp"

namespace tendon::importers::fbx {
namespace {

void drive_part(TransformStack& stack, std::size_t part, const Drive& drive, double frame) {
  Meaning meaning{.is_scale = part == TransformStack::kScaling};
  if (part == TransformStack::kRotation) meaning.rotation = stack.order;
  stack.parts[part] = drive.at(frame, stack.parts[part], meaning);
}

}  // namespace

double NodeMotion::DirectCurve::at(double frame) const {
  const double position = (frame - first_frame) * keys_per_frame;
  if (position >= 0 && position < static_cast<double>(keys.size() - 1)) {
    const auto span = keys.subspan(static_cast<std::size_t>(position)).first<2>();
    const bool is_inside = span[0].input <= frame && frame <= span[1].input;
    if (is_inside && span[0].span == CurveSpan::kBezier) return evaluate_span(span, frame);
  }
  return evaluate(*curve, frame);
}

NodeMotion::NodeMotion(const Node& node, const Take& take) : stack_{node.stack} {
  for (std::size_t part = 0; part < TransformStack::kPartCount; ++part) {
    const Drive* drive = take.find(node.object, TransformStack::kProperties[part]);
    if (drive == nullptr) continue;
    if (drive->varies()) {
      moving_.emplace_back(part, *drive);
      if (part == TransformStack::kRotation) wraps_ = {*drive, stack_.parts[part], stack_.order};
      if (!add_direct_curves(part, *drive)) {
        layered_.push_back(moving_.size() - 1);
        continue;
      }
    }
    drive_part(stack_, part, *drive, take.frames.first);
  }
  if (!varies()) still_ = stack_.local();
}

// Adds nothing and returns false unless the drive is no more than a curve for each number.
bool NodeMotion::add_direct_curves(std::size_t part, const Drive& drive) {
  if (drive.layer_count() > 1) return false;
  for (int component = 0; component < 3; ++component) {
    if (drive.has_keys(component) && drive.sole_curve(component) == nullptr) return false;
  }
  const std::size_t count_before = direct_.size();
  for (std::uint8_t component = 0; component < 3; ++component) {
    const SceneCurve* curve = drive.sole_curve(component);
    if (curve == nullptr || curve->keys.size() < 2) continue;
    const double first = curve->keys.front().input;
    const double rate =
        static_cast<double>(curve->keys.size() - 1) / (curve->keys.back().input - first);
    direct_.push_back(
        {curve, curve->keys, first, rate, static_cast<std::uint8_t>(part), component});
  }
  return direct_.size() > count_before;
}

Trs NodeMotion::at(double frame) const {
  if (!varies()) return still_;
  TransformStack stack = stack_;
  for (const DirectCurve& curve : direct_)
    stack.parts[curve.part][curve.component] = curve.at(frame);
  for (const std::size_t index : layered_)
    drive_part(stack, moving_[index].first, moving_[index].second, frame);
  const std::optional<glm::dquat> on_arc = wraps_.at(frame);
  return on_arc ? stack.local(*on_arc) : stack.local();
}

void NodeMotion::list_curves(std::vector<const SceneCurve*>& curves) const {
  for (const auto& [part, drive] : moving_) drive.list_curves(curves);
}

}  // namespace tendon::importers::fbx
