// The height that the figure stands at in its clips. That is mostly the ground under its reference
// pose, but a character may be modelled about its hips and animated on the floor, and a capture's
// floor is wherever the stage was.

#include <algorithm>

#include "body/contacts.hpp"
#include "body/questions.hpp"
#include "body/samples.hpp"

namespace tendon::importers::retargeting {

void find_ground(const Sources& sources, Figure& figure) {
  // Even in a sprint, a foot is on the ground for a third of the time. The lowest tenth leaves out
  // the moments at which one is pushed through it.
  constexpr double kLowShare = 0.1;
  if (sources.stated.ground) {
    figure.ground = *sources.stated.ground;
    figure.basis.ground = {Evidence::kDescription};
    return;
  }
  // Clips that are made for it will stand at 0, wherever it was modelled.
  if (sources.samples.empty() && figure.ground != 0) {
    figure.ground = 0;
    figure.basis.ground = {};
  }
  const double leg = figure.leg_length();
  std::vector<double> heights;
  for (const SampledPose& sample : sources.samples) {
    std::optional<double> lowest;
    for (const Leg& each : figure.legs) {
      const FootPlace foot = place_foot(sample.model, each);
      if (!can_bear_weight(foot, figure.up(), each.length)) continue;
      const double height = sole_height(foot, each.flat, figure.up());
      lowest = std::min(lowest.value_or(height), height);
    }
    if (lowest) heights.push_back(*lowest);
  }
  if (heights.empty()) return;
  const double low = quantile(std::move(heights), kLowShare);
  const bool is_known = figure.basis.ground.evidence != Evidence::kConvention;
  if (is_known && std::abs(low - figure.ground) < kGroundError * leg) return;
  if (std::abs(low) < kGroundError * leg) {
    figure.ground = 0;
    figure.basis.ground = {Evidence::kClips};
  } else if (is_known && low > figure.ground) {
    // It may be flying, or on a ledge.
    figure.basis.ground.is_weak = true;
  } else {
    figure.ground = low;
    figure.basis.ground = {Evidence::kClips, true};
  }
}

}  // namespace tendon::importers::retargeting
