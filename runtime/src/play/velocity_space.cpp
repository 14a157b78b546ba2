// A blend covers the average of its clips' strides in the average of their cycles, so its velocity
// is not the average of theirs: a long cycle counts for more. Here each clip first gets its *share*
// of the velocity, and its weight is then that share over the length of its cycle.

#include <algorithm>

#include "base/elementary.hpp"
#include "blob/limits.hpp"
#include "play/beats.hpp"
#include "play/root_motion.hpp"
#include "tendon/blend_space.hpp"

namespace tendon {
namespace {

struct Gait {
  glm::dvec2 velocity;
  double cycle_seconds;  // 0 for a single frame, which takes on the others' pace.
  double share;
};

using Gaits = std::array<Gait, kMaxStateClips>;

std::span<Gait> measure_gaits(std::span<const WeightedClip> clips, Gaits& storage) {
  require(clips.size() <= storage.size(), "a blend by velocity has at most 32 clips");
  const Beats beats{clips};
  for (std::size_t i = 0; i < clips.size(); ++i) {
    const format::Clip& clip = data_of(clips[i].clip);
    const Step cycle = beats.step(clips[i], 0, 1);
    storage[i] = {glm::dvec2{0}, clip.duration > 0 ? cycle.to - cycle.from : 0, 0};
    if (clip.root_keys.count == 0 || clip.duration == 0) continue;
    const glm::dvec2 travel = on_ground(clip.root_keys.span().back().translation, clip.key.up);
    storage[i].velocity = travel / double{clip.duration};
  }
  // An idle drifts a little, in no direction that matters.
  constexpr double kDrift = 0.01;  // Of the fastest clip's speed.
  const std::span gaits{storage.data(), clips.size()};
  double fastest = 0;
  for (const Gait& gait : gaits) fastest = std::max(fastest, glm::length(gait.velocity));
  for (Gait& gait : gaits) {
    if (glm::length(gait.velocity) < kDrift * fastest) gait.velocity = glm::dvec2{0};
  }
  return gaits;
}

double across(const glm::dvec2& from, const glm::dvec2& to) {
  return from.x * to.y - from.y * to.x;
}

// Gradient bands in polar space, after Rune Skovbo Johansen's "Automated Semi-Procedural Animation
// for Character Locomotion". A diagonal run then mixes two runs, and takes in nothing slower.
void share_by_polar_bands(std::span<Gait> gaits, const glm::dvec2& wanted) {
  constexpr double kAngleStress = 2;  // Direction shows more than speed does.
  const auto angle = [](const glm::dvec2& from, const glm::dvec2& to) {
    return kAngleStress * elementary::atan2(across(from, to), glm::dot(from, to));
  };
  const double speed = glm::length(wanted);
  for (Gait& own : gaits) {
    const double own_speed = glm::length(own.velocity);
    const double own_angle = speed > 0 ? angle(own.velocity, wanted) : 0;
    own.share = 1;
    for (const Gait& other : gaits) {
      const double other_speed = glm::length(other.velocity);
      const double mean = (own_speed + other_speed) / 2;
      if (&other == &own || mean == 0 || own.share <= 0) continue;
      glm::dvec2 to_other{(other_speed - own_speed) / mean, 0};
      glm::dvec2 to_wanted{(speed - own_speed) / mean, 0};
      if (own_speed > 0 && other_speed > 0) {
        to_other.y = angle(own.velocity, other.velocity);
        to_wanted.y = own_angle;
      }
      const double along = glm::dot(to_wanted, to_other);
      if (along > 0) own.share = std::min(own.share, 1 - along / glm::dot(to_other, to_other));
    }
    own.share = std::max(own.share, 0.0);
  }
}

// Scales the shares on one side of the wanted direction up, and those on the other down, until
// their sideways parts cancel. The further a clip's direction is from it, the more its share
// changes, and a share that is 0 stays so. Both keep the weights continuous.
void cancel_sideways(std::span<Gait> gaits, const glm::dvec2& wanted) {
  constexpr double kMostTilt = 8;  // More would make a nearly absent clip leap in.
  constexpr double kLeastFactor = 0.1;
  constexpr int kRounds = 3;  // Of Newton's method. One is enough unless a factor is at its least.
  const auto sine_of = [&](const Gait& gait) {
    const double lengths = glm::length(wanted) * glm::length(gait.velocity);
    return lengths > 0 ? across(wanted, gait.velocity) / lengths : 0;
  };
  double tilt = 0;
  const auto factor_of = [&](const Gait& gait) {
    return std::max(1 + tilt * sine_of(gait), kLeastFactor);
  };
  for (int round = 0; round < kRounds; ++round) {
    double sideways = 0;
    double slope = 0;
    for (const Gait& gait : gaits) {
      if (gait.share == 0) continue;
      const double own = gait.share * across(wanted, gait.velocity);
      sideways += own * factor_of(gait);
      if (factor_of(gait) > kLeastFactor) slope += own * sine_of(gait);
    }
    if (slope > 0) tilt = std::clamp(tilt - sideways / slope, -kMostTilt, kMostTilt);
  }
  // Together, the clips that travel keep the share that they had beside those that stand.
  const auto travels = [](const Gait& gait) {
    return gait.share > 0 && gait.velocity != glm::dvec2{0};
  };
  double before = 0;
  double after = 0;
  for (const Gait& gait : gaits) {
    before += travels(gait) ? gait.share : 0;
    after += travels(gait) ? gait.share * factor_of(gait) : 0;
  }
  for (Gait& gait : gaits) {
    if (travels(gait)) gait.share *= factor_of(gait) * before / after;
  }
}

// Where the clips go another way than is wanted, the character slows down, and so never ends up
// further from the wanted velocity than if it stood. Returns the share of the speed that it keeps.
// That is all of it within 30 degrees, and none at a right angle. Those that stand get the rest.
double slow_down_astray(std::span<Gait> gaits, const glm::dvec2& wanted) {
  constexpr double kLeastCosineAtFullSpeed = 0.866;
  glm::dvec2 velocity{0};
  for (const Gait& gait : gaits) velocity += gait.velocity * gait.share;
  const double lengths = glm::length(wanted) * glm::length(velocity);
  if (!(lengths > 0)) return 1;
  const double kept =
      std::clamp(glm::dot(wanted, velocity) / lengths / kLeastCosineAtFullSpeed, 0.0, 1.0);
  const auto stands = [](const Gait& gait) { return gait.velocity == glm::dvec2{0}; };
  const auto idle = std::ranges::find_if(gaits, stands);
  if (kept == 1 || idle == gaits.end()) return kept;
  for (Gait& gait : gaits) {
    if (stands(gait)) continue;
    idle->share += gait.share * (1 - kept);
    gait.share *= kept;
  }
  return kept;
}

float weigh_gaits(std::span<WeightedClip> clips, std::span<Gait> gaits, const glm::dvec2& wanted) {
  constexpr double kFastestRate = 4;
  share_by_polar_bands(gaits, wanted);
  cancel_sideways(gaits, wanted);
  const double wanted_speed = glm::length(wanted) * slow_down_astray(gaits, wanted);
  double shares = 0;
  double moving_shares = 0;
  double cycles_a_second = 0;
  glm::dvec2 velocity{0};
  for (const Gait& gait : gaits) {
    shares += gait.share;
    velocity += gait.velocity * gait.share;
    if (gait.cycle_seconds <= 0) continue;
    moving_shares += gait.share;
    cycles_a_second += gait.share / gait.cycle_seconds;
  }
  const double cycle_seconds = cycles_a_second > 0 ? moving_shares / cycles_a_second : 1;
  for (std::size_t i = 0; i < clips.size(); ++i) {
    const double paced = gaits[i].cycle_seconds > 0 ? cycle_seconds / gaits[i].cycle_seconds : 1;
    clips[i].weight = static_cast<float>(shares > 0 ? gaits[i].share * paced / shares : 1);
  }
  const double speed = shares > 0 ? glm::length(velocity) / shares : 0;
  return speed > 0 ? static_cast<float>(std::min(wanted_speed / speed, kFastestRate)) : 1;
}

}  // namespace

float set_weights_for_velocity(std::span<WeightedClip> clips, glm::vec2 velocity) noexcept {
  Gaits storage;
  return weigh_gaits(clips, measure_gaits(clips, storage), velocity);
}

float set_weights_for_velocity(std::span<WeightedClip> clips, float speed) noexcept {
  Gaits storage;
  const std::span<Gait> gaits = measure_gaits(clips, storage);
  if (gaits.empty()) return 1;
  const glm::dvec2 fastest = std::ranges::max(gaits, {}, [](const Gait& gait) {
                               return glm::length(gait.velocity);
                             }).velocity;
  for (Gait& gait : gaits) {
    const double along = glm::dot(gait.velocity, fastest);
    gait.velocity = {std::copysign(glm::length(gait.velocity), along), 0};
  }
  return weigh_gaits(clips, gaits, {speed, 0});
}

}  // namespace tendon
