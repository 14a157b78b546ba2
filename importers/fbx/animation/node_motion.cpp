#include "fbx/animation/node_motion.hpp"

namespace tendon::importers::fbx {
namespace {

void drive_part(TransformStack& stack, std::size_t part, const Drive& drive, double frame) {
  Meaning meaning{.is_scale = part == TransformStack::kScaling};
  if (part == TransformStack::kRotation) meaning.rotation = stack.order;
  stack.parts[part] = drive.at(frame, stack.parts[part], meaning);
}

}  // namespace

NodeMotion::NodeMotion(const Node& node, const Take& take) : stack_{node.stack} {
  for (std::size_t part = 0; part < TransformStack::kPartCount; ++part) {
    const Drive* drive = take.find(node.object, TransformStack::kProperties[part]);
    if (drive == nullptr) continue;
    if (drive->varies()) {
      moving_.emplace_back(part, *drive);
    } else {
      drive_part(stack_, part, *drive, take.frames.first);
    }
  }
  if (!varies()) still_ = stack_.local();
}

Trs NodeMotion::at(double frame) const {
  if (!varies()) return still_;
  TransformStack stack = stack_;
  for (const auto& [part, drive] : moving_) drive_part(stack, part, drive, frame);
  return stack.local();
}

void NodeMotion::list_curves(std::vector<const SceneCurve*>& curves) const {
  for (const auto& [part, drive] : moving_) drive.list_curves(curves);
}

}  // namespace tendon::importers::fbx
