#include "gltf/animation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <set>
#include <utility>

#include "gltf/accessor.hpp"
#include "scene/clamp_curve.hpp"
#include "tendon/limits.hpp"
#include "text/reader.hpp"

namespace tendon::importers::gltf {
namespace {

enum class Animated : std::uint8_t { kTranslation, kRotation, kScale, kWeights, kVisible };
enum class Interpolation : std::uint8_t { kStep, kLinear, kCubic };

struct Track {
  Animated property = Animated::kTranslation;
  int target = 0;  // A joint; for weights and visibility, a node.
  std::size_t first_morph = 0;
  Interpolation interpolation = Interpolation::kLinear;
  std::size_t width = 0;
  bool is_expression = false;
  std::vector<double> times{};  // Two equal ones make a jump.
  // `width` numbers to a key. The tangents are empty unless the track is cubic.
  std::vector<double> values{};
  std::vector<double> in_tangents{};
  std::vector<double> out_tangents{};

  [[nodiscard]] glm::dvec4 at(const std::vector<double>& numbers, std::size_t key) const {
    const double* first = &numbers[key * width];
    return {first[0], first[1], first[2], width == 4 ? first[3] : 0};
  }
};

glm::dquat to_rotation(const glm::dvec4& xyzw) {
  return glm::normalize(glm::dquat{xyzw.w, xyzw.x, xyzw.y, xyzw.z});
}

glm::dvec4 evaluate(const Track& track, double seconds) {
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(track.times, seconds) -
                                             track.times.begin());
  if (next == 0) return track.at(track.values, 0);
  const glm::dvec4 from = track.at(track.values, next - 1);
  if (next == track.times.size() || track.interpolation == Interpolation::kStep) return from;
  const glm::dvec4 to = track.at(track.values, next);
  const double span = track.times[next] - track.times[next - 1];
  const double t = (seconds - track.times[next - 1]) / span;
  if (track.interpolation == Interpolation::kCubic) {
    const glm::dvec4 bend =
        (1 - t) * track.at(track.out_tangents, next - 1) - t * track.at(track.in_tangents, next);
    return glm::mix(from, to, t * t * (3 - 2 * t)) + span * t * (1 - t) * bend;
  }
  if (track.property != Animated::kRotation) return glm::mix(from, to, t);
  const glm::dquat rotation = glm::slerp(to_rotation(from), to_rotation(to), t);
  return {rotation.x, rotation.y, rotation.z, rotation.w};
}

void apply(const Track& track, double seconds, Trs& joint) {
  const glm::dvec4 value = evaluate(track, seconds);
  if (track.property == Animated::kTranslation) joint.translation = value;
  if (track.property == Animated::kRotation) joint.rotation = to_rotation(value);
  if (track.property == Animated::kScale) joint.scale = value;
}

// A cubic key is stored as its in-tangent, its value and its out-tangent.
void split_tangents(Track& track) {
  const std::vector<double> stored = std::exchange(track.values, {});
  const std::array parts{&track.in_tangents, &track.values, &track.out_tangents};
  for (std::size_t i = 0; i < stored.size(); ++i) parts[i / track.width % 3]->push_back(stored[i]);
}

void read_keys(Document& document, const Animation::Sampler& sampler, const std::string& label,
               Track& track) {
  const bool cubic = sampler.interpolation == "CUBICSPLINE";
  if (cubic) {
    track.interpolation = Interpolation::kCubic;
  } else if (sampler.interpolation == "STEP") {
    track.interpolation = Interpolation::kStep;
  } else if (sampler.interpolation != "LINEAR") {
    document.fail(
        fmt::format("{} has the unknown interpolation {}", label, describe(sampler.interpolation)));
  }
  track.times = read_numbers(document, sampler.input, 1, "times of " + label);
  if (track.times.empty()) document.fail(label + " has no keys");
  if (track.times.size() > kMaxFrames) {
    document.fail(
        fmt::format("{} has {} keys; the limit is {}", label, track.times.size(), kMaxFrames));
  }
  if (const auto fall = std::ranges::is_sorted_until(track.times); fall != track.times.end()) {
    document.fail(fmt::format("{} goes back in time at key {}", label, fall - track.times.begin()));
  }
  const std::size_t stored_width = track.property == Animated::kWeights ? 1 : track.width;
  track.values = read_numbers(document, sampler.output, stored_width, "values of " + label);
  const std::size_t expected = track.times.size() * track.width * (cubic ? 3 : 1);
  if (track.values.size() != expected) {
    document.fail(fmt::format("{} has {} keys, which need {} numbers, not {}", label,
                              track.times.size(), expected, track.values.size()));
  }
  if (cubic) split_tangents(track);
  if (track.property != Animated::kRotation) return;
  for (std::size_t key = 0; key < track.times.size(); ++key) {
    if (track.at(track.values, key) == glm::dvec4{0}) {
      document.fail(fmt::format("{} has a rotation of all zeros at key {}", label, key));
    }
  }
}

// A track without keys, or nothing if the path is not one of glTF's own.
std::optional<Track> aim(const Animation::Channel& channel, const NodeRole& role,
                         std::size_t morph_count) {
  const std::string& path = channel.path;
  if (path == "translation") {
    return Track{.property = Animated::kTranslation, .target = role.translated, .width = 3};
  }
  if (path == "rotation")
    return Track{.property = Animated::kRotation, .target = role.joint, .width = 4};
  if (path == "scale") return Track{.property = Animated::kScale, .target = role.joint, .width = 3};
  if (path == kVisiblePath)
    return Track{.property = Animated::kVisible, .target = channel.node, .width = 1};
  if (path != "weights" || std::cmp_greater_equal(std::max(channel.morph, 0), morph_count))
    return std::nullopt;
  if (channel.morph >= 0) {
    return Track{.property = Animated::kWeights,
                 .target = channel.node,
                 .first_morph = static_cast<std::size_t>(channel.morph),
                 .width = 1};
  }
  return Track{.property = Animated::kWeights, .target = channel.node, .width = morph_count};
}

// VRM keeps the weight of an expression in a node's x, and asks that it be held to [0, 1] once it
// is interpolated.
void make_expression_weight(Track& track, int node) {
  for (std::vector<double>* numbers : {&track.values, &track.in_tangents, &track.out_tangents}) {
    const std::size_t keys = numbers->size() / track.width;
    for (std::size_t key = 0; key < keys; ++key) (*numbers)[key] = (*numbers)[key * track.width];
    numbers->resize(keys);
  }
  track.is_expression = true;
  track.property = Animated::kWeights;
  track.target = node;
  track.width = 1;
}

std::vector<Track> read_tracks(Document& document, int index, std::span<const NodeRole> roles,
                               const MorphChannels& channels) {
  const Animation& animation = document.model().animations[index];
  std::vector<Track> tracks;
  std::map<std::pair<int, Animated>, std::set<int>> animated;  // The morphs, or -1 for all.
  const auto is_first = [&](const Animation::Channel& channel, Animated property) {
    std::set<int>& morphs = animated[{channel.node, property}];
    if (morphs.contains(-1) || (channel.morph < 0 && !morphs.empty())) return false;
    return morphs.insert(channel.morph).second;
  };
  for (const Animation::Channel& channel : animation.channels) {
    const int node = channel.node;
    const std::string label = fmt::format("animations[{}].samplers[{}]", index, channel.sampler);
    std::optional<Track> track = aim(channel, roles[node], channels[node].size());
    if (!track || !is_first(channel, track->property)) {
      const std::string path =
          channel.morph < 0 ? channel.path : fmt::format("weights/{}", channel.morph);
      document.warn(fmt::format("{} is ignored: {} of nodes[{}] {}", label, describe(path), node,
                                track ? "is animated twice" : "does not exist"));
      continue;
    }
    read_keys(document, animation.samplers[channel.sampler], label, *track);
    if (roles[node].is_expression && track->property == Animated::kTranslation &&
        !channels[node].empty()) {
      make_expression_weight(*track, node);
    }
    tracks.push_back(std::move(*track));
  }
  return tracks;
}

// The union of the key times. Times that only the rounding of floats tells apart become one, and
// the keys move there. Within a track such a pair is how exporters write a jump.
std::vector<double> unify_times(std::span<Track> tracks) {
  constexpr double kRounding = 2.5e-7;
  std::vector<double> times;
  for (const Track& track : tracks)
    times.insert(times.end(), track.times.begin(), track.times.end());
  std::ranges::sort(times, std::greater{});
  std::vector<double> frames;
  for (const double time : times) {
    if (time > 0 && (frames.empty() || time < frames.back() * (1 - kRounding)))
      frames.push_back(time);
  }
  frames.push_back(0);
  std::ranges::reverse(frames);
  for (Track& track : tracks) {
    for (double& time : track.times) {
      if (time > 0) time = *std::ranges::lower_bound(frames, time);
    }
  }
  return frames;
}

std::vector<double> find_steps(std::span<const Track> tracks) {
  std::set<double> steps;
  for (const Track& track : tracks) {
    for (std::size_t key = 1; key < track.times.size(); ++key) {
      const double time = track.times[key];
      const bool abrupt =
          track.interpolation == Interpolation::kStep || time == track.times[key - 1];
      if (abrupt && time > 0 && track.at(track.values, key) != track.at(track.values, key - 1)) {
        steps.insert(time);
      }
    }
  }
  return {steps.begin(), steps.end()};
}

// Exporters give a still track its only key at time 0, wherever the others start.
double first_changing_key(std::span<const Track> tracks) {
  std::optional<double> first;
  for (const Track& track : tracks) {
    const auto second_key = track.values.begin() + static_cast<std::ptrdiff_t>(track.width);
    const bool is_still = std::equal(second_key, track.values.end(), track.values.begin()) &&
                          std::ranges::all_of(track.out_tangents, [](double t) { return t == 0; });
    if (!is_still) first = std::min(first.value_or(track.times.front()), track.times.front());
  }
  return std::max(first.value_or(0), 0.0);
}

// Handles a third of the way along make a Bézier span the same as a line or a Hermite span.
void join(const Track& track, std::size_t next_value, CurveKey& from, CurveKey& to) {
  const double third = (to.input - from.input) / 3;
  from.out = to.in = {third, (to.value - from.value) / 3};
  if (track.interpolation == Interpolation::kStep) from.span = CurveSpan::kStep;
  if (track.interpolation == Interpolation::kCubic) {
    from.out.y = third * track.out_tangents[next_value - track.width];
    to.in.y = third * track.in_tangents[next_value];
  }
}

SceneCurve weight_curve(const Track& track, std::size_t morph, const std::string& channel) {
  SceneCurve curve{.channel = channel};
  for (std::size_t i = 0; i < track.times.size(); ++i) {
    const std::size_t value = i * track.width + morph;
    CurveKey key{.input = track.times[i], .value = track.values[value]};
    if (i + 1 < track.times.size() && track.times[i + 1] == key.input) {
      // A curve's inputs rise strictly, so the first key of a jump moves back by one float.
      key.input = std::nextafter(static_cast<float>(key.input), -kMaxMagnitude);
      key.span = CurveSpan::kStep;
      if (track.times[i] == 0 || (!curve.keys.empty() && key.input <= curve.keys.back().input))
        continue;
    }
    if (!curve.keys.empty()) join(track, value, curve.keys.back(), key);
    curve.keys.push_back(key);
  }
  return curve;
}

}  // namespace

AnimationClip read_animation(Document& document, int index, std::span<const NodeRole> roles,
                             const MorphChannels& channels, const Visibility& visibility) {
  std::vector<Track> tracks = read_tracks(document, index, roles, channels);
  if (std::ranges::any_of(tracks, [](const Track& track) { return track.times.front() < 0; })) {
    document.warn(fmt::format("animations[{}] starts before time 0; that part is cut", index));
  }
  SceneClip clip;
  clip.motion.continuous = true;
  clip.motion.frames = unify_times(tracks);
  const double lead_in = first_changing_key(tracks);
  if (clip.motion.frames.size() > kMaxFrames) {
    document.fail(fmt::format("animations[{}] has over {} key times", index, kMaxFrames));
  }
  for (const Track& track : tracks) {
    if (track.property != Animated::kWeights) continue;
    for (std::size_t morph = 0; morph < track.width; ++morph) {
      const std::string& channel = channels[track.target][track.first_morph + morph];
      document.spend(track.times.size() * sizeof(CurveKey) / sizeof(double) + channel.size());
      clip.curves.push_back(weight_curve(track, morph, channel));
      if (track.is_expression) clamp_values(clip.curves.back(), 0, 1);
    }
  }
  std::map<int, VisibilityKeys> switches;
  for (const Track& track : tracks) {
    if (track.property == Animated::kVisible) switches[track.target] = {track.times, track.values};
  }
  visibility.add_curves(switches, clip.curves);
  std::erase_if(tracks, [](const Track& track) {
    return track.property == Animated::kWeights || track.property == Animated::kVisible ||
           track.target < 0;
  });
  if (tracks.empty()) return {std::move(clip), lead_in};
  clip.motion.steps = find_steps(tracks);
  clip.motion.pose_at = [shared = std::make_shared<const std::vector<Track>>(std::move(tracks))](
                            double seconds, std::span<Trs> pose) {
    for (const Track& track : *shared) apply(track, seconds, pose[track.target]);
  };
  return {std::move(clip), lead_in};
}

}  // namespace tendon::importers::gltf
