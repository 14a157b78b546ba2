#include "body/contacts.hpp"
#include "scene/transform.hpp"
#include "tendon/palette.hpp"

#include <algorithm>
#include <cmath>

namespace tendon::importers::retargeting {
namespace {

// Lengths are in legs, of about 85 cm for an adult.
constexpr double kSlow = 0.35;  // A second. Captured feet wobble, and roll as they land.
constexpr double kSpeedSeconds = 1.0 / 30;  // To either side, which evens out a capture's noise.
constexpr double kOnGround = 0.03;
constexpr double kNearGround = 0.08;   // A slow foot this low is planted, however the leg lies.
constexpr double kBearing = 0.7;       // So is one this far below its hip, as on a stair.
constexpr double kGroundError = 0.15;  // A ground that is known may still be off by this much.
constexpr double kFootError = 0.05;    // And one joint's height above it by this much.

using Point = glm::dvec3 FootPlace::*;

/// An ankle or a toe, at each step.
struct Trace {
  std::vector<double> heights{};
  std::vector<double> speeds{};
  double flat = 0;
  std::optional<double> lowest_slow{};
  double lowest = 0;
};

// Not the least, which would be a capture's worst error.
std::optional<double> low_value(std::vector<double> values) {
  constexpr std::size_t kOneIn = 5;
  if (values.empty()) return std::nullopt;
  const auto low = values.begin() + static_cast<std::ptrdiff_t>(values.size() / kOneIn);
  std::ranges::nth_element(values, low);
  return *low;
}

Trace trace_of(std::span<const FootPlace> foot, Point point, double flat, const Walker& walker) {
  const auto reach = static_cast<std::size_t>(std::clamp(
      std::round(kSpeedSeconds / walker.step_seconds), 1.0, static_cast<double>(foot.size())));
  Trace trace{.flat = flat};
  std::vector<double> slow_heights;
  for (std::size_t step = 0; step < foot.size(); ++step) {
    const std::size_t before = step - std::min(step, reach);
    const std::size_t after = std::min(step + reach, foot.size() - 1);
    const double seconds =
        static_cast<double>(std::max<std::size_t>(after - before, 1)) * walker.step_seconds;
    trace.speeds.push_back(glm::distance(foot[after].*point, foot[before].*point) / seconds /
                           walker.leg_length);
    trace.heights.push_back(glm::dot(foot[step].*point, walker.up));
    if (trace.speeds.back() < kSlow) slow_heights.push_back(trace.heights.back());
  }
  // A clip may spend most of its time up some steps, and the ground is below them.
  if (!slow_heights.empty()) {
    const double limit = std::ranges::min(slow_heights) + kNearGround * walker.leg_length;
    std::erase_if(slow_heights, [&](double height) { return height > limit; });
  }
  trace.lowest_slow = low_value(std::move(slow_heights));
  trace.lowest = std::ranges::min(trace.heights);
  return trace;
}

double find_ground(std::span<const Trace> traces, const Walker& walker) {
  std::optional<double> planted;
  double lowest = traces[0].lowest - traces[0].flat;
  for (const Trace& trace : traces) {
    lowest = std::min(lowest, trace.lowest - trace.flat);
    if (!trace.lowest_slow) continue;
    const double ground = *trace.lowest_slow - trace.flat;
    planted = std::min(planted.value_or(ground), ground);
  }
  const auto is_near = [&](double ground) {
    return std::abs(ground) < kGroundError * walker.leg_length;
  };
  // On a known ground, feet that stay high above it are on a ledge or a ladder.
  if (planted) return !walker.knows_ground || *planted < 0 || is_near(*planted) ? *planted : 0;
  return !walker.knows_ground && is_near(lowest) ? lowest : 0;
}

}  // namespace

Feet::Feet(const Pose& reference, const Humanoid& humanoid) : humanoid_{humanoid} {
  constexpr double kUsualToeAhead = 0.16;
  const Stance stance = stance_of(reference);
  const Figure figure{stance, humanoid};
  flat_.ankle = figure.ankle_height();
  for (const Side side : {kLeft, kRight}) {
    const JointId foot = humanoid.at(side, kFoot);
    const glm::dvec3 to_toe =
        humanoid.has_both(kToe)
            ? figure.position(humanoid.at(side, kToe)) - figure.position(foot)
            : figure.foot_roll(side) *
                  glm::dvec3{0, -flat_.ankle, kUsualToeAhead * figure.leg_length()};
    flat_.toe += (flat_.ankle + (glm::conjugate(figure.foot_roll(side)) * to_toe).y) / 2;
    toes_[side] = inverse_or_identity(glm::dmat4{figure.axes(foot)}) * glm::dvec4{to_toe, 0};
  }
}

FootPlace Feet::place(const Pose& pose, Side side) const {
  const Matrix3x4 foot = model_from_joint(pose, humanoid_.at(side, kFoot));
  return {model_from_joint(pose, humanoid_.at(side, kThigh)).translation(), foot.translation(),
          transform_point(foot, toes_[side])};
}

double sole_height(const FootPlace& foot, const FootHeights& flat, const glm::dvec3& up) {
  return std::min(glm::dot(foot.ankle, up) - flat.ankle, glm::dot(foot.toe, up) - flat.toe);
}

std::array<std::vector<Contact>, 2> find_contacts(const std::array<std::vector<FootPlace>, 2>& feet,
                                                  const Walker& walker) {
  std::vector<Trace> traces;
  for (const std::vector<FootPlace>& foot : feet) {
    traces.push_back(trace_of(foot, &FootPlace::ankle, walker.flat.ankle, walker));
    traces.push_back(trace_of(foot, &FootPlace::toe, walker.flat.toe, walker));
  }
  const double ground = find_ground(traces, walker);
  const double leg = walker.leg_length;
  const auto height_when_flat = [&](const Trace& trace) {
    const double due = trace.flat + ground;
    const double seen = trace.lowest_slow.value_or(due);
    return std::abs(seen - due) < kFootError * leg ? seen : due;
  };

  std::array<std::vector<Contact>, 2> contacts;
  for (std::size_t side = 0; side < feet.size(); ++side) {
    const Trace& ankle = traces[2 * side];
    const Trace& toe = traces[2 * side + 1];
    const FootHeights flat{height_when_flat(ankle), height_when_flat(toe)};
    for (std::size_t step = 0; step < feet[side].size(); ++step) {
      const FootPlace& foot = feet[side][step];
      const double height = sole_height(foot, flat, walker.up);
      const bool is_planted = std::min(ankle.speeds[step], toe.speeds[step]) < kSlow &&
                              (height < kNearGround * leg ||
                               glm::dot(foot.hip - foot.ankle, walker.up) > kBearing * leg);
      contacts[side].push_back({height, is_planted || height < kOnGround * leg, is_planted,
                                toe.speeds[step] < ankle.speeds[step]});
    }
  }
  return contacts;
}

}  // namespace tendon::importers::retargeting
