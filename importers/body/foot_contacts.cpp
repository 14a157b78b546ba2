#include "body/foot_contacts.hpp"

#include <algorithm>

#include "base/axes.hpp"
#include "body/contacts.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

using namespace retargeting;

std::size_t count_steps(const Motion& motion) {
  constexpr double kLeastRate = 30;    // For clips with only a few keys.
  constexpr double kMostAdded = 4096;  // A clip that lasts for days may have only two.
  const double wanted = std::min(std::ceil(motion.frames.back() * kLeastRate), kMostAdded);
  return std::max(motion.frames.size(), static_cast<std::size_t>(wanted) + 1);
}

/// A joint that is on no known foot, as a foot of its own. Its hip is the highest joint above it.
FootPlace place_lone_joint(const ModelPose& pose, JointId sole, const glm::dvec3& up) {
  glm::dvec3 hip = pose.at(sole);
  for (JointId joint = sole; joint != kNoJoint; joint = parent_of(pose.skeleton(), joint)) {
    if (glm::dot(pose.at(joint) - hip, up) > 0) hip = pose.at(joint);
  }
  return {hip, pose.at(sole), pose.at(sole)};
}

/// With the root motion put back: a track for each leg of the figure, and then for each lone joint.
std::vector<FootTrack> track_feet(const Figure& figure, const Chain& lone_joints,
                                  const SceneClip& clip, std::size_t steps, double step_seconds) {
  std::vector<FootTrack> tracks(figure.legs.size() + lone_joints.size());
  for (std::size_t step = 0; step < steps; ++step) {
    const double seconds =
        std::min(static_cast<double>(step) * step_seconds, clip.motion.frames.back());
    const ModelPose pose = in_model_space(figure.rig->pose_of(clip, seconds));
    const SceneRootKey root = root_at(clip.root_motion, seconds);
    const glm::dquat heading = glm::angleAxis(root.yaw, figure.up());
    auto track = tracks.begin();
    const auto add = [&](const FootPlace& place, const AnkleAndToe<double>& flat) {
      const auto placed = [&](const glm::dvec3& point) {
        return root.translation + heading * point;
      };
      track->flat = flat;
      (track++)->places.push_back({placed(place.hip), placed(place.ankle), placed(place.toe)});
    };
    for (const Leg& leg : figure.legs) add(place_foot(pose, leg), leg.flat);
    for (const JointId joint : lone_joints) add(place_lone_joint(pose, joint, figure.up()), {});
  }
  return tracks;
}

/// In the order of the tracks.
std::vector<std::vector<Contact>> contacts_of_tracks(const Figure& figure,
                                                     std::span<const FootTrack> tracks,
                                                     double step_seconds) {
  std::vector<std::vector<Contact>> contacts(figure.legs.size());
  if (figure.leg_length() > 0) {
    contacts = find_contacts(tracks.first(figure.legs.size()),
                             {figure.up(), figure.leg_length(), step_seconds, figure.ground,
                              figure.basis.ground.evidence});
  }
  for (const FootTrack& track : tracks.subspan(figure.legs.size())) {
    TrackScale scale{figure.up(), 0, step_seconds};
    for (const FootPlace& place : track.places)
      scale.leg_length = std::max(scale.leg_length, glm::dot(place.hip - place.ankle, scale.up));
    contacts.emplace_back();
    if (scale.leg_length > 0) contacts.back() = find_contacts({&track, 1}, scale)[0];
  }
  for (std::vector<Contact>& foot : contacts) foot.resize(tracks[0].places.size());
  return contacts;
}

SceneCurve to_steps(std::string channel, std::span<const Contact> contacts, double step_seconds) {
  constexpr double kShortestSeconds = 0.045;  // A change that lasts less is the capture's noise.
  SceneCurve curve{std::move(channel)};
  for (std::size_t start = 0, end = 0; start < contacts.size(); start = end) {
    while (end < contacts.size() && contacts[end].is_planted == contacts[start].is_planted) ++end;
    const bool is_noise = start > 0 && end < contacts.size() &&
                          static_cast<double>(end - start) * step_seconds < kShortestSeconds;
    const double value = contacts[start].is_planted ? 1 : 0;
    if (is_noise || (start > 0 && curve.keys.back().value == value)) continue;
    // A foot leaves the ground at some time between two steps, and a runner's is soon far above it.
    const double early = start > 0 && value == 0 ? 0.5 : 0;
    curve.keys.push_back({.input = (static_cast<double>(start) - early) * step_seconds,
                          .value = value,
                          .span = CurveSpan::kStep});
  }
  return curve;
}

}  // namespace

std::vector<std::size_t> soles_of(const Figure& figure) {
  std::vector<std::size_t> soles;
  for (const Leg& leg : figure.legs) soles.push_back(figure.index_of(leg.sole));
  return soles;
}

std::string contact_channel(const SceneJoint& sole) { return sole.name + ".contact"; }

void add_foot_contacts(Scene& scene, const Figure& figure, std::span<const std::size_t> soles) {
  Chain lone_joints;
  std::vector<std::size_t> track_of_sole;
  for (const std::size_t sole : soles) {
    const JointId joint = figure.rig->id_of(sole);
    const auto leg = std::ranges::find_if(figure.legs, [&](const Leg& each) {
      return joint == each.sole || is_at_or_below(figure.rig->skeleton(), joint, each.foot);
    });
    track_of_sole.push_back(leg - figure.legs.begin());
    if (leg == figure.legs.end()) {
      track_of_sole.back() += lone_joints.size();
      lone_joints.push_back(joint);
    }
    const std::string channel = contact_channel(scene.joints[sole]);
    if (std::ranges::count(scene.channels, channel, &SceneChannel::name) == 0)
      scene.channels.push_back({channel});
  }
  for (SceneClip& clip : scene.clips) {
    if (clip.additive) continue;
    const std::size_t steps = count_steps(clip.motion);
    const double step_seconds =
        steps > 1 ? clip.motion.frames.back() / static_cast<double>(steps - 1) : 1;
    const auto contacts = contacts_of_tracks(
        figure, track_feet(figure, lone_joints, clip, steps, step_seconds), step_seconds);
    for (std::size_t foot = 0; foot < soles.size(); ++foot) {
      const std::string channel = contact_channel(scene.joints[soles[foot]]);
      std::erase_if(clip.curves, [&](const SceneCurve& curve) { return curve.channel == channel; });
      clip.curves.push_back(to_steps(channel, contacts[track_of_sole[foot]], step_seconds));
    }
  }
}

}  // namespace tendon::importers
