#pragma once

// The frames of a motion database, and the numbers by which they are compared.

#include "blob/motion_format.hpp"
#include "tendon/importers/report.hpp"
#include "tendon/importers/scene_motion_database.hpp"

namespace tendon::importers {

/// Features that are normalised together, since they are parts of one vector.
struct FeatureGroup {
  std::vector<std::size_t> features;
  double weight = 0;
  double least_spread = 0;  ///< What barely varies must not be magnified until it seems to.
};

struct MotionFeatures {
  std::vector<format::MotionRange> ranges;
  std::vector<std::string> tags;
  std::vector<FeatureGroup> groups;
  std::size_t width = 0;      ///< Features in a frame. It is even.
  std::vector<float> values;  ///< Frame by frame.
  std::vector<float> speeds;  ///< Of the root, in each frame.
};

/// `joints` has the scene's index for each of the database's joints.
MotionFeatures measure_features(const Scene& scene, std::span<const std::size_t> joints,
                                double leg_length, Report& report);

}  // namespace tendon::importers
