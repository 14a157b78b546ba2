// A foot is planted when it is on the floor and moves with it. So the clip's own floor is found
// first: its height, from where the lowest foot stops coming down, and its velocity, which is not
// zero in a clip that walks on the spot.

#include "body/contacts.hpp"

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "body/samples.hpp"

namespace tendon::importers::retargeting {
namespace {

// Lengths are in legs, and speeds in legs a second.
// Captured feet wobble, and roll as they land, at up to 30 cm/s.
constexpr double kStillSpeed = 0.35;
constexpr double kTouchHeight = 0.03;  // A capture's noise, 2.5 cm.
constexpr double kPlantHeight = 0.08;  // A heel that is lifted over a toe without a joint.

/// An ankle or a toe, at each step.
struct PointTrack {
  std::vector<double> heights{};  // Less the height that it has in a flat foot.
  std::vector<glm::dvec3> velocities{};
};

class ContactFinder {
 public:
  ContactFinder(std::span<const FootTrack> feet, const TrackScale& scale)
      : feet_{feet}, scale_{scale}, steps_{feet[0].places.size()} {
    for (const FootTrack& foot : feet) {
      points_.push_back({track_point(foot, &FootPlace::ankle, foot.flat.ankle),
                         track_point(foot, &FootPlace::toe, foot.flat.toe)});
    }
    floor_ = find_floor();
    floor_velocity_ = find_floor_velocity();
    // A clip on the spot was made by hand on the figure's own ground. Feet that go a little below
    // that are pushed through it, and show no floor of their own.
    const double ground = scale.ground / scale.leg_length;
    const bool is_built =
        scale.ground_evidence != Evidence::kConvention && scale.ground_evidence != Evidence::kClips;
    is_hand_made_ = is_built && floor_velocity_ != glm::dvec3{0} && floor_ > ground - kGroundError;
    if (is_hand_made_) floor_ = std::max(floor_, ground);
  }

  [[nodiscard]] std::vector<Contact> contacts_of(std::size_t foot) const {
    const auto& [ankle, toe] = points_[foot];
    const PointTrack hip = track_point(feet_[foot], &FootPlace::hip, 0);
    const AnkleAndToe<double> flat{height_when_flat(ankle), height_when_flat(toe)};
    std::vector<Contact> contacts;
    for (std::size_t step = 0; step < steps_; ++step) {
      const double height =
          std::min(ankle.heights[step] - flat.ankle, toe.heights[step] - flat.toe);
      const bool is_planted =
          height < kPlantHeight && slip(foot, step) < most_slip(hip.velocities[step], height);
      contacts.push_back({height * scale_.leg_length, is_planted || height < kTouchHeight,
                          is_planted, slip(toe, step) < slip(ankle, step), !is_hand_made_});
    }
    if (floor_velocity_ == glm::dvec3{0}) plant_on_stairs(foot, contacts);
    // A foot that slips for two thirds of its time on the floor was animated so, and only its
    // height tells when it bears weight.
    if (3 * std::ranges::count(contacts, true, &Contact::is_planted) <
        std::ranges::count(contacts, true, &Contact::touches)) {
      for (Contact& contact : contacts) contact.is_planted = contact.touches;
    }
    return contacts;
  }

 private:
  [[nodiscard]] std::size_t steps_in(double seconds) const {
    return static_cast<std::size_t>(
        std::clamp(std::round(seconds / scale_.step_seconds), 1.0, static_cast<double>(steps_)));
  }

  [[nodiscard]] PointTrack track_point(const FootTrack& foot, glm::dvec3 FootPlace::*point,
                                       double flat) const {
    // To either side. It evens out a capture's noise, and a sprinter's footfall is twice as long.
    constexpr double kSpeedSeconds = 1.0 / 30;
    const std::size_t reach = steps_in(kSpeedSeconds);
    PointTrack track;
    for (std::size_t step = 0; step < steps_; ++step) {
      const std::size_t before = step - std::min(step, reach);
      const std::size_t after = std::min(step + reach, steps_ - 1);
      const double seconds =
          static_cast<double>(std::max<std::size_t>(after - before, 1)) * scale_.step_seconds;
      track.velocities.push_back((foot.places[after].*point - foot.places[before].*point) /
                                 (seconds * scale_.leg_length));
      track.heights.push_back((glm::dot(foot.places[step].*point, scale_.up) - flat) /
                              scale_.leg_length);
    }
    return track;
  }

  /// Of all ankles and toes, the lowest at this step, if it neither rises nor falls and is under
  /// its leg. A foot that is slow in the air is not the floor, since another is lower.
  [[nodiscard]] const PointTrack* support_at(std::size_t step) const {
    const PointTrack* lowest = &points_[0].ankle;
    std::size_t owner = 0;
    for (std::size_t foot = 0; foot < points_.size(); ++foot) {
      for (const PointTrack* point : {&points_[foot].ankle, &points_[foot].toe}) {
        if (point->heights[step] >= lowest->heights[step]) continue;
        lowest = point;
        owner = foot;
      }
    }
    const bool supports = std::abs(glm::dot(lowest->velocities[step], scale_.up)) < kStillSpeed &&
                          can_bear_weight(feet_[owner].places[step], scale_.up, scale_.leg_length);
    return supports ? lowest : nullptr;
  }

  /// Nothing if there are no heights. It is not the least, which would be a capture's worst error,
  /// nor their middle, since a clip may spend most of its time up some stairs.
  static std::optional<double> lowest_level(std::vector<double> heights) {
    constexpr double kOutliers = 0.2;
    if (heights.empty()) return std::nullopt;
    const double limit = std::ranges::min(heights) + kPlantHeight;
    std::erase_if(heights, [&](double height) { return height > limit; });
    return quantile(std::move(heights), kOutliers);
  }

  [[nodiscard]] double find_floor() const {
    const double ground = scale_.ground / scale_.leg_length;
    std::vector<double> heights;
    for (std::size_t step = 0; step < steps_; ++step) {
      if (const PointTrack* point = support_at(step)) heights.push_back(point->heights[step]);
    }
    // The top of a leap is no floor: at other times the feet are lower.
    double lowest = points_[0].ankle.heights[0];
    for (const auto& [ankle, toe] : points_)
      lowest = std::min({lowest, std::ranges::min(ankle.heights), std::ranges::min(toe.heights)});
    std::erase_if(heights, [&](double height) {
      return height > lowest + kGroundError && height > ground + kGroundError;
    });
    const double floor = lowest_level(std::move(heights)).value_or(ground);
    const bool knows_ground = scale_.ground_evidence != Evidence::kConvention;
    return knows_ground && floor > ground + kGroundError ? ground : floor;
  }

  /// The median velocity of the supporting foot, while that is on the floor.
  [[nodiscard]] glm::dvec3 find_floor_velocity() const {
    std::array<std::vector<double>, 3> components;
    for (std::size_t step = 0; step < steps_; ++step) {
      const PointTrack* point = support_at(step);
      if (point == nullptr || point->heights[step] > floor_ + kPlantHeight) continue;
      for (int axis = 0; axis < 3; ++axis)
        components[axis].push_back(point->velocities[step][axis]);
    }
    if (components[0].empty()) return glm::dvec3{0};
    const glm::dvec3 median{quantile(components[0], 0.5), quantile(components[1], 0.5),
                            quantile(components[2], 0.5)};
    const glm::dvec3 velocity = perpendicular_part(median, scale_.up);
    return glm::length(velocity) > kStillSpeed / 2 ? velocity : glm::dvec3{0};
  }

  [[nodiscard]] double slip(const PointTrack& point, std::size_t step) const {
    return glm::distance(point.velocities[step], floor_velocity_);
  }

  [[nodiscard]] double slip(std::size_t foot, std::size_t step) const {
    return std::min(slip(points_[foot].ankle, step), slip(points_[foot].toe, step));
  }

  /// A swinging foot passes over the floor faster than the body does, so the faster the body, the
  /// more slip still tells a planted foot from it. That finds a runner's short footfalls.
  [[nodiscard]] double most_slip(const glm::dvec3& hip_velocity, double height) const {
    // 1.4 m/s. Up to here, a footfall is long enough to be still.
    constexpr double kBriskWalk = 1.6;
    // Of the speed beyond that. ACCAD's runs need it at 30 Hz.
    constexpr double kShareBeyond = 0.4;
    // An animator's foot eases in and out of its slide, from rest to 1.6 times its average speed.
    constexpr double kShareOnTheSpot = 0.75;
    const double pace = glm::length(perpendicular_part(hip_velocity - floor_velocity_, scale_.up));
    const double most = floor_velocity_ == glm::dvec3{0}
                            ? kStillSpeed + kShareBeyond * (pace - kBriskWalk)
                            : kShareOnTheSpot * pace;
    // The higher the foot, the less likely that it bears weight while it slips.
    return std::max(kStillSpeed,
                    most * (1 - glm::smoothstep(kTouchHeight, 2 * kPlantHeight, height)));
  }

  /// A reference pose may have a joint a little higher or lower than the clip's flat foot has it.
  [[nodiscard]] double height_when_flat(const PointTrack& point) const {
    constexpr double kMostError = 0.05;  // 4 cm. A heel that stays higher is on tiptoe.
    if (is_hand_made_) return floor_;
    std::vector<double> heights;
    for (std::size_t step = 0; step < steps_; ++step) {
      if (slip(point, step) < kStillSpeed) heights.push_back(point.heights[step]);
    }
    const double seen = lowest_level(std::move(heights)).value_or(floor_);
    return std::abs(seen - floor_) < kMostError ? seen : floor_;
  }

  /// A foot above the floor is planted if it stays still for a while under an extended leg. It is
  /// also still at the top of a leap, but it comes to that from below, and onto a stair from above.
  void plant_on_stairs(std::size_t foot, std::vector<Contact>& contacts) const {
    constexpr double kLeastSeconds = 0.15;   // Someone who runs upstairs is on each for 0.25.
    constexpr double kLeastExtension = 0.7;  // A knee that is bent by 90 degrees leaves this.
    const std::size_t least = steps_in(kLeastSeconds);
    const auto is_still = [&](std::size_t step) {
      const FootPlace& place = feet_[foot].places[step];
      return slip(foot, step) < kStillSpeed &&
             glm::dot(place.hip - place.ankle, scale_.up) > kLeastExtension * scale_.leg_length;
    };
    for (std::size_t first = 0, end = 0; first < steps_; first = end + 1) {
      for (end = first; end < steps_ && is_still(end);) ++end;
      if (end - first < least) continue;
      const double rise = contacts[first].height - contacts[first - std::min(first, least)].height;
      if (rise > kTouchHeight * scale_.leg_length) continue;
      for (std::size_t step = first; step < end; ++step)
        contacts[step].touches = contacts[step].is_planted = true;
    }
  }

  std::span<const FootTrack> feet_;
  TrackScale scale_;
  std::size_t steps_;
  std::vector<AnkleAndToe<PointTrack>> points_;
  double floor_ = 0;
  bool is_hand_made_ = false;
  glm::dvec3 floor_velocity_{0};
};

}  // namespace

double sole_height(const FootPlace& foot, const AnkleAndToe<double>& flat, const glm::dvec3& up) {
  return std::min(glm::dot(foot.ankle, up) - flat.ankle, glm::dot(foot.toe, up) - flat.toe);
}

bool can_bear_weight(const FootPlace& foot, const glm::dvec3& up, double leg_length) {
  constexpr double kLeastDrop = 0.4;  // In legs. Someone on a chair has 0.5.
  return glm::dot(foot.hip - foot.ankle, up) > kLeastDrop * leg_length;
}

std::vector<std::vector<Contact>> find_contacts(std::span<const FootTrack> feet,
                                                const TrackScale& scale) {
  const ContactFinder finder{feet, scale};
  std::vector<std::vector<Contact>> contacts;
  for (std::size_t foot = 0; foot < feet.size(); ++foot)
    contacts.push_back(finder.contacts_of(foot));
  return contacts;
}

}  // namespace tendon::importers::retargeting
