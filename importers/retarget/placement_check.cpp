#include "retarget/placement_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/axes.hpp"
#include "body/contacts.hpp"
#include "body/samples.hpp"

namespace tendon::importers::retargeting {
namespace {

// A fault counts if it lasts for a quarter of the clip.
double lasting(std::vector<double> errors) { return quantile(std::move(errors), 0.75); }

// The line across the hips shows it too, but that is what the analysis went by. Toes and a head
// that is carried in front are a second witness.
glm::dvec3 way_ahead(const Figure& figure, const ModelPose& pose) {
  if (figure.kind == FigureKind::kQuadruped && figure.head != kNoJoint)
    return perpendicular_part(pose.at(figure.head) - figure.girdle(pose, false), figure.up());
  glm::dvec3 sum{0};
  for (const Leg& leg : figure.legs) {
    const FootPlace foot = place_foot(pose, leg);
    sum += foot.toe - foot.ankle;
  }
  return perpendicular_part(sum, figure.up());
}

bool looks_backwards(const Figure& figure) {
  constexpr double kBackwardsDegrees = 120;  // Feet splay by 45 at most.
  return degrees_between(way_ahead(figure, in_model_space(figure.reference)), figure.facing) >
         kBackwardsDegrees;
}

double lowest_sole(const Figure& figure, const ModelPose& pose) {
  const auto height = [&](const Leg& leg) {
    return sole_height(place_foot(pose, leg), leg.flat, figure.up());
  };
  return (height(std::ranges::min(figure.legs, {}, height)) - figure.ground) / figure.leg_length();
}

glm::dvec3 level_travel(const Figure& figure, const ModelPose& from, const ModelPose& to) {
  const auto middle = [&](const ModelPose& pose) {
    const bool has_front_legs = figure.kind == FigureKind::kQuadruped;
    return (figure.girdle(pose, false) + figure.girdle(pose, has_front_legs)) / 2.0;
  };
  return perpendicular_part(middle(to) - middle(from), figure.up());
}

}  // namespace

std::vector<std::string> find_misplacements(const RetargetPlan& plan,
                                            std::span<const ModelPose> source,
                                            std::span<const ModelPose> result) {
  // Right results stay within about half of each limit, on the pairs that `./run accept` plays.
  constexpr double kFacingDegrees = 30;
  constexpr double kLeastSlip = 0.15;  // In legs, and on top of it a share of the travel.
  constexpr double kTravelShare = 0.2;
  constexpr double kLeapShare = 0.3;  // Of a leap's height.
  std::vector<double> turns;
  std::vector<double> floats;
  std::vector<double> sinks;
  double slip = 0;
  double travel = 0;
  for (std::size_t i = 0; i < source.size(); ++i) {
    // Someone who lies down faces no way along the ground.
    const bool is_upright = std::ranges::any_of(plan.source.legs, [&](const Leg& leg) {
      return can_bear_weight(place_foot(source[i], leg), plan.source.up(), leg.length);
    });
    const glm::dvec3 facing = plan.carry(plan.source.facing_in(source[i]));
    turns.push_back(is_upright ? degrees_between(facing, plan.target.facing_in(result[i])) : 0);
    const double wanted = lowest_sole(plan.source, source[i]);
    const double got = lowest_sole(plan.target, result[i]);
    floats.push_back(got - std::max(wanted * (1 + kLeapShare), 0.0));
    sinks.push_back(-got);
    const glm::dvec3 path = plan.carry(level_travel(plan.source, source[0], source[i]));
    slip = std::max(slip, glm::distance(path, level_travel(plan.target, result[0], result[i])));
    travel = std::max(travel, glm::length(path));
  }
  std::vector<std::string> faults;
  if (const double degrees = lasting(turns); degrees > kFacingDegrees) {
    faults.push_back(fmt::format(
        R"(faces {:.0f} degrees away from the source; check "legs" and "facing" in its "figure")",
        degrees));
  } else if (looks_backwards(plan.source) != looks_backwards(plan.target)) {
    faults.emplace_back(
        R"(faces backwards, going by its toes or its head; if left and right are swapped in its )"
        R"(names or the source's, give "legs" and "arms" in that one's "figure")");
  }
  for (const auto& [errors, where] : {std::pair{&floats, "above"}, {&sinks, "below"}}) {
    if (const double legs = lasting(*errors); legs > kGroundError) {
      faults.push_back(fmt::format(
          R"(has its feet {:.2f} leg lengths {} the ground; give its "figure", or the source's, )"
          R"(a "ground" or a "reference")",
          legs, where));
    }
  }
  if (const double leg = plan.target.leg_length();
      slip > kLeastSlip * leg + kTravelShare * travel) {
    faults.push_back(fmt::format(
        R"(strays {:.2f} leg lengths from the source's path; check "spine" in its "figure", and )"
        R"(that its hips follow the source's)",
        slip / leg));
  }
  return faults;
}

}  // namespace tendon::importers::retargeting
