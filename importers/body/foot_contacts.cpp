#include "body/foot_contacts.hpp"

#include <algorithm>

#include "base/axes.hpp"
#include "body/contacts.hpp"
#include "body/performer.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

using retargeting::Contact;
using retargeting::FootPlace;

std::size_t count_steps(const Motion& motion) {
  constexpr double kLeastRate = 30;    // For clips with only a few keys.
  constexpr double kMostAdded = 4096;  // A clip that lasts for days may have only two.
  const double wanted = std::min(std::ceil(motion.frames.back() * kLeastRate), kMostAdded);
  return std::max(motion.frames.size(), static_cast<std::size_t>(wanted) + 1);
}

/// For each sole, where it is at each step, with the root motion put back. Its hip is taken to be
/// the highest joint above it.
std::vector<std::vector<FootPlace>> trace_soles(const Scene& scene, const SceneClip& clip,
                                                std::span<const std::size_t> soles,
                                                std::size_t steps, double step_seconds) {
  const glm::dvec3 up = up_vector(scene.up);
  std::vector<std::vector<FootPlace>> traces(soles.size());
  for (std::size_t step = 0; step < steps; ++step) {
    const double seconds =
        std::min(static_cast<double>(step) * step_seconds, clip.motion.frames.back());
    const std::vector<glm::dvec3> at = world_pose(scene, clip, seconds).positions;
    for (std::size_t foot = 0; foot < soles.size(); ++foot) {
      const glm::dvec3 sole = at[soles[foot]];
      glm::dvec3 hip = sole;
      for (int joint = scene.joints[soles[foot]].parent; joint >= 0;
           joint = scene.joints[joint].parent) {
        if (glm::dot(at[joint] - hip, up) > 0) hip = at[joint];
      }
      traces[foot].push_back({hip, sole, sole});
    }
  }
  return traces;
}

// In a clip that walks on the spot, a foot that bears weight slides back, and is never still.
std::vector<bool> find_planted(const std::vector<FootPlace>& trace, UpAxis up,
                               double step_seconds) {
  constexpr std::ptrdiff_t kTouchesForEachPlant = 3;
  retargeting::Walker walker{.up = up_vector(up), .step_seconds = step_seconds};
  for (const FootPlace& place : trace)
    walker.leg_length = std::max(walker.leg_length, glm::dot(place.hip - place.ankle, walker.up));
  if (!(walker.leg_length > 0)) return std::vector<bool>(trace.size());
  const std::vector<Contact> contacts = retargeting::find_contacts({trace, trace}, walker)[0];
  const bool is_on_the_spot =
      kTouchesForEachPlant * std::ranges::count(contacts, true, &Contact::is_planted) <
      std::ranges::count(contacts, true, &Contact::touches);
  std::vector<bool> planted;
  planted.reserve(contacts.size());
  for (const Contact& contact : contacts)
    planted.push_back(is_on_the_spot ? contact.touches : contact.is_planted);
  return planted;
}

SceneCurve to_steps(std::string channel, const std::vector<bool>& planted, double step_seconds) {
  constexpr double kShortestSeconds = 0.045;  // A change that lasts less is the capture's noise.
  SceneCurve curve{std::move(channel)};
  for (std::size_t start = 0, end = 0; start < planted.size(); start = end) {
    while (end < planted.size() && planted[end] == planted[start]) ++end;
    const bool is_noise = start > 0 && end < planted.size() &&
                          static_cast<double>(end - start) * step_seconds < kShortestSeconds;
    const double value = planted[start] ? 1 : 0;
    if (is_noise || (start > 0 && curve.keys.back().value == value)) continue;
    curve.keys.push_back({.input = static_cast<double>(start) * step_seconds,
                          .value = value,
                          .span = CurveSpan::kStep});
  }
  return curve;
}

}  // namespace

std::vector<std::size_t> find_soles(const Scene& scene) {
  using namespace retargeting;
  if (scene.joints.empty()) return {};
  const Performer figure = cast_target(scene);
  if (!figure.humanoid.has_limbs(kThigh)) return {};
  const Bone sole = figure.humanoid.has_both(kToe) ? kToe : kFoot;
  return {figure.rig->skeleton().source_index(figure.humanoid.at(kLeft, sole)),
          figure.rig->skeleton().source_index(figure.humanoid.at(kRight, sole))};
}

std::string contact_channel(const SceneJoint& sole) { return sole.name + ".contact"; }

void add_foot_contacts(Scene& scene, std::span<const std::size_t> soles) {
  for (const std::size_t sole : soles) {
    const std::string channel = contact_channel(scene.joints[sole]);
    if (std::ranges::count(scene.channels, channel, &SceneChannel::name) == 0)
      scene.channels.push_back({channel});
  }
  for (SceneClip& clip : scene.clips) {
    if (clip.additive) continue;
    const std::size_t steps = count_steps(clip.motion);
    const double step_seconds =
        steps > 1 ? clip.motion.frames.back() / static_cast<double>(steps - 1) : 1;
    const auto traces = trace_soles(scene, clip, soles, steps, step_seconds);
    for (std::size_t foot = 0; foot < soles.size(); ++foot) {
      const std::string channel = contact_channel(scene.joints[soles[foot]]);
      std::erase_if(clip.curves, [&](const SceneCurve& curve) { return curve.channel == channel; });
      clip.curves.push_back(
          to_steps(channel, find_planted(traces[foot], scene.up, step_seconds), step_seconds));
    }
  }
}

}  // namespace tendon::importers
