#include "maya/curves/rig_binding.hpp"

#include <algorithm>
#include <map>

#include "maya/curves/match.hpp"
#include "maya/scene/ma.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::maya {

RigBinding::RigBinding(const Document& document, const Target& target, const Context& context)
    : document_{&document}, length_{target.length}, rig_node_of_(document.nodes.size(), -1) {
  if (!target.borrowed || !is_maya_scene(context.base->source)) return;
  rig_ = std::make_unique<Rig>(context.base->source, context);
  Pairing pairing = pair_by_name(rig_->nodes(), document.nodes);
  rig_node_of_ = std::move(pairing.source_of);
  for (std::size_t node = 0; node < document.nodes.size(); ++node) {
    is_joint_.push_back(target.joint_of_node[node] >= 0);
    if (has_node(node)) link_node(node);
  }
  NodeList guessed;
  for (const int node : pairing.guessed) {
    if (!is_joint_[node]) guessed.add(document.nodes[node].name, document.nodes[node].where);
  }
  guessed.warn(document, context.report,
               "several nodes of the scene fit these, which were paired in order");
}

void RigBinding::link_node(std::size_t index) {
  const Node& node = document_->nodes[index];
  std::map<std::string, Link> links;
  for (const Track& track : node.tracks) {
    if (track.curve.driver) continue;
    const std::optional<Slot> slot = slot_of(node, track);
    Link& link = links[slot ? name_of(*slot) : track.attribute];
    link.stack.push_back(&track);
    link.is_animated = link.is_animated || is_animated(&track);
    const bool turns_as_a_whole = slot && slot->part == Part::kRotate && track.layer > 0 &&
                                  document_->layers[track.layer].rotates_by_layer;
    for (int axis = 0; turns_as_a_whole && axis < 3; ++axis) {
      links[name_of({Part::kRotate, axis})].is_animated = true;
    }
  }
  for (auto& [attribute, link] : links) {
    const std::optional<RigAttribute> found = rig_->find(rig_node_of_[index], attribute);
    // As in Maya, a plain value does not displace what the rig computes.
    if (!found || (found->is_computed && !link.is_animated)) continue;
    std::ranges::stable_sort(link.stack, {}, &Track::layer);
    links_.push_back({index, attribute, *found, std::move(link.stack), link.is_animated});
  }
}

std::string_view RigBinding::name_of_node(std::size_t node) const {
  if (!has_node(node)) return document_->nodes[node].name;
  return rig_->nodes()[rig_node_of_[node]].name;
}

bool RigBinding::drives_controls() const {
  if (links_.empty() || !rig_->has_controls()) return false;
  const auto animates_control = [&](const Link& link) {
    return link.is_animated && document_->nodes[link.node].is_transform && !is_joint_[link.node];
  };
  const auto is_baked = [&](const Link& link) {
    return is_joint_[link.node] && link.found.is_computed && slot_named(link.attribute);
  };
  return std::ranges::any_of(links_, animates_control) || std::ranges::none_of(links_, is_baked);
}

Stack RigBinding::tracks() const {
  Stack all;
  for (const Link& link : links_) all.insert(all.end(), link.stack.begin(), link.stack.end());
  return all;
}

// What the lowest layer acts on.
SceneJoint RigBinding::stored_joint(std::size_t node) const {
  const auto stored = [&](Part part, int axis) {
    return rig_->find(rig_node_of_[node], name_of({part, axis})).value_or(RigAttribute{}).stored;
  };
  const auto triple = [&](Part part) {
    return glm::dvec3{stored(part, 0), stored(part, 1), stored(part, 2)};
  };
  return {.rest = {.translation = triple(Part::kTranslate), .scale = triple(Part::kScale)},
          .euler = EulerRig{.order = to_order(stored(Part::kRotateOrder, 0)),
                            .rest_angles = triple(Part::kRotate)}};
}

std::function<double(double frame)> RigBinding::bind_value(
    const Link& link, const std::shared_ptr<const JointDrive>& drive, Selection layers) const {
  const std::optional<Slot> slot = slot_named(link.attribute);
  if (slot && document_->nodes[link.node].is_transform) {
    return [=](double frame) { return drive->value(slot->part, layers, frame)[slot->axis]; };
  }
  double unit = link.found.is_angle ? document_->units.radians : 1;
  if (link.found.is_length) unit = length_;
  return [document = document_, link, unit, layers](double frame) {
    return stack_value(*document, link.stack, link.found.stored / unit, layers, frame) * unit;
  };
}

Scene RigBinding::play(Selection layers, const std::vector<Knot>& frames,
                       const std::function<double(double)>& frame_at, const Context& context) {
  std::vector<RigChannel> channels;
  std::map<std::size_t, std::shared_ptr<const JointDrive>> drives;
  for (const Link& link : links_) {
    std::shared_ptr<const JointDrive>& drive = drives[link.node];
    if (!drive) {
      drive = std::make_shared<const JointDrive>(*document_, document_->nodes[link.node],
                                                 stored_joint(link.node), length_);
    }
    const auto value_at = bind_value(link, drive, layers);
    RigChannel played{rig_node_of_[link.node], {link.attribute, value_at(frames.front().input)}};
    if (link.is_animated) {
      played.channel.value_at = [=](double seconds) { return value_at(frame_at(seconds)); };
      played.is_continuous = std::ranges::none_of(
          link.stack, [](const Track* track) { return track->source == Source::kSamples; });
    } else if (!link.found.is_animated && played.channel.value == link.found.stored) {
      continue;
    }
    channels.push_back(std::move(played));
  }
  return rig_->play(channels, frames, document_->units.frames_per_second, context);
}

}  // namespace tendon::importers::maya
