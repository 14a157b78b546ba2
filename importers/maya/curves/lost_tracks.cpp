#include "maya/curves/lost_tracks.hpp"

#include "maya/curves/playback.hpp"
#include "scene/curve.hpp"

namespace tendon::importers::maya {
namespace {

bool leaves_value(const Track& track, double value) {
  return !is_constant(track.curve) || track.curve.keys.front().value != value;
}

bool distorts(const Track& track) {
  const std::string& name = track.attribute;
  const bool shears = name == "shearXY" || name == "shearXZ" || name == "shearYZ";
  if (!shears && name != "segmentScaleCompensate" && name != "inheritsTransform") return false;
  return leaves_value(track, name == "inheritsTransform" ? 1 : 0);
}

}  // namespace

LostTracks::LostTracks(const Document& document, const Target& target) {
  const std::vector<SceneJoint>& joints = target.scene.joints;
  std::vector<bool> is_compensated(joints.size());
  for (const SceneJoint& joint : joints) {
    if (joint.parent >= 0 && joint.euler && joint.euler->compensates_scale) {
      is_compensated[joint.parent] = true;
    }
  }
  for (std::size_t i = 0; i < document.nodes.size(); ++i) {
    const Node& node = document.nodes[i];
    const int joint = target.joint_of_node[i];
    if (joint >= 0 || (target.borrowed && node.is_transform)) add_driven_keys(node);
    if (joint >= 0) add_joint_tracks(node, joints[joint], is_compensated[joint]);
  }
}

void LostTracks::add_driven_keys(const Node& node) {
  for (const Track& track : node.tracks) {
    if (track.curve.driver && slot_named(track.attribute)) {
      driven_.add(channel_name(node.name, track.attribute), track.where);
    }
  }
}

void LostTracks::add_joint_tracks(const Node& node, const SceneJoint& joint, bool is_compensated) {
  for (const Track& track : node.tracks) {
    const auto add_to = [&](NodeList& list) {
      list.add(channel_name(node.name, track.attribute), track.where);
    };
    if (distorts(track)) add_to(distorting_);
    const std::optional<Slot> slot = slot_of(node, track);
    if (!slot || !joint.euler) continue;
    const bool scales = slot->part == Part::kScale;
    if (joint.euler->has_offset && (scales || slot->part == Part::kTranslate)) add_to(offset_);
    if (scales && is_compensated && leaves_value(track, 1)) add_to(compensated_);
  }
}

bool LostTracks::need_rig() const {
  return !distorting_.empty() || !offset_.empty() || !compensated_.empty();
}

void LostTracks::warn(const Document& document, bool plays_on_rig, Report& report) const {
  driven_.warn(document, report, "driven keys stay curves and move no joint; bake them in Maya");
  if (plays_on_rig) return;
  distorting_.warn(document, report, "joints cannot follow these attributes, which stay curves");
  offset_.warn(document, report,
               "these curves ignore an offsetParentMatrix or a helper joint; import them with the "
               "Maya scene");
  compensated_.warn(document, report,
                    "child joints take this scale, though in Maya they compensate; import it with "
                    "the Maya scene");
}

}  // namespace tendon::importers::maya
