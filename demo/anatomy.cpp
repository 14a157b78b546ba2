#include "anatomy.hpp"

#include <fmt/format.h>

#include <tendon/importers/compile.hpp>

#include "body/doubts.hpp"

namespace demo {

Anatomy::Anatomy(const tendon::Asset& asset) {
  namespace body = tendon::importers::retargeting;
  const body::Figure figure = body::analyse_figure(tendon::importers::decompile(asset));
  if (figure.kind == tendon::importers::FigureKind::kOther) return;
  const tendon::Skeleton skeleton = asset.skeleton();
  std::vector<tendon::JointId> ids(skeleton.joint_count());
  for (tendon::JointId id = 0; id < ids.size(); ++id) ids[skeleton.source_index(id)] = id;
  const auto add = [&](Part part, body::Chain joints, tendon::JointId last = body::kNoJoint) {
    if (last != body::kNoJoint) joints.push_back(last);
    for (tendon::JointId& joint : joints) joint = ids[figure.index_of(joint)];
    chains.push_back({part, std::move(joints)});
  };
  const auto part_of = [](std::size_t side) {
    return side == body::kLeft ? Part::kLeft : Part::kRight;
  };
  add(Part::kTrunk, figure.spine);
  add(Part::kNeck, figure.neck, figure.head);
  add(Part::kTail, figure.tail);
  for (std::size_t side = 0; side < figure.arms.size(); ++side)
    add(part_of(side), figure.arms[side]);
  for (const body::Leg& leg : figure.legs) {
    add(part_of(leg.side), leg.bones, leg.foot);
    for (const body::JointPoint& point : {leg.points.ankle, leg.points.toe})
      soles.push_back({ids[figure.index_of(point.joint)], point.offset});
  }
  facing = figure.facing;
  ground = static_cast<float>(figure.ground);
  summary = fmt::format("A {} that faces {}", body::name_of(figure.kind),
                        body::name_of_direction(figure.facing));
}

}  // namespace demo
