// Fails if a change to the encoder makes clips larger. If it makes them smaller, lower the figures.

#include <cmath>

#include "support/people.hpp"

namespace tendon::test {
namespace {

// Another maths library rounds the source differently, and the encoder's luck changes with it.
constexpr double kSizeSlack = 1.02;

void check_size(const Scene& scene, std::size_t recorded_bytes) {
  const std::size_t bytes = Compiled{scene}.asset.clip(0).size_in_bytes();
  CHECK(bytes <= static_cast<double>(recorded_bytes) * kSizeSlack);
}

// Each joint swings about the first `axes` of its own, each swing at another rate. `jitter` adds
// what a capture system's noise would, in degrees. No random numbers are used, since those differ
// among standard libraries.
Scene swinging_person(int axes, double jitter, double seconds) {
  constexpr double kRate = 30;
  Scene scene = person();
  importers::Motion motion{.pose_at = [=](double time, std::span<Trs> pose) {
    pose[0].translation += glm::dvec3{0, 0.03 * std::sin(12 * time), 1.4 * time};
    for (std::size_t joint = 0; joint < pose.size(); ++joint) {
      for (int axis = 0; axis < axes; ++axis) {
        const double phase = static_cast<double>(3 * joint) + axis;
        const double degrees = 25 * std::sin((2 + std::fmod(phase, 5)) * time + phase) +
                               jitter * std::sin(1e3 * time * time + phase);
        pose[joint].rotation *= turn(degrees, glm::dmat3{1}[axis]);
      }
    }
  }};
  for (int frame = 1; frame <= seconds * kRate; ++frame) motion.frames.push_back(frame / kRate);
  scene.clips = {{"swing", std::move(motion)}};
  return scene;
}

TEST_CASE("a long, noisy clip has not grown") { check_size(swinging_person(3, 0.1, 8), 20'426); }

TEST_CASE("a short clip of hinges has not grown") { check_size(swinging_person(1, 0, 1), 1'182); }

TEST_CASE("a clip made of curves, which needs frames added, has not grown") {
  Scene scene = swinging_person(2, 0, 2);
  scene.clips[0].motion.continuous = true;
  check_size(scene, 24'346);
}

}  // namespace
}  // namespace tendon::test
