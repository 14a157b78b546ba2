#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "support/figures.hpp"

namespace tendon::test {
namespace {

using namespace importers;

template <class Property>
void holds(Property property) {
  rc::detail::TestParams params;
  params.seed = 2026;
  params.maxSuccess = 200;
  rc::detail::TestListenerAdapter listener;
  const rc::detail::TestResult result =
      rc::detail::checkTestable(property, rc::detail::TestMetadata{}, params, listener);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  CHECK_MESSAGE(result.is<rc::detail::SuccessResult>(), message.str());
}

int pick(int first, int end) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(first, end));
}

/// In 64ths, so that steps often land exactly on events and on the ends of loops.
float sixty_fourths(int first, int end) {
  return static_cast<float>(pick(first * 64, end * 64)) / 64;
}

TEST_CASE("a blend is symmetric, of unit length, and ignores the signs of quaternions") {
  const Compiled figure{random_figure(5)};
  holds([&] {
    const Pose a = figure.pose_at(sixty_fourths(0, 1));
    Pose b = figure.pose_at(sixty_fourths(0, 1));
    const float weight = sixty_fourths(0, 1);
    Pose forward = a;
    Pose backward = a;
    blend(a, b, weight, forward);
    const JointId joint = pick(0, 5);
    b.set_local(joint,
                {b.local(joint).translation, -b.local(joint).rotation, b.local(joint).scale});
    const float gain = 0.01F + sixty_fourths(0, 50);
    blend(std::array{WeightedPose{&b, weight * gain}, WeightedPose{&a, (1 - weight) * gain}},
          backward);
    RC_ASSERT(distance(forward, backward) < 1e-5);
    RC_ASSERT(std::abs(glm::length(forward.local(joint).rotation) - 1) < 1e-6);
  });
}

Scene eventful() {
  Scene scene = chain(1);
  scene.clips = {slide("clip", 4, {0, 1, 2, 3, 4})};
  scene.clips[0].events = {{0, "a"}, {0.25, "b"}, {0.25, "c"}, {0.6, "d"}, {1, "e"}};
  scene.clips[0].root_motion = {
      {}, {0.3, {0.2, 0.1, 1}, 0.9}, {0.75, {1, 0, 1}, -0.4}, {1, {1, 0, 2}, 0.7}};
  return scene;
}

TEST_CASE("many steps report the events and cover the ground that one step does") {
  const Compiled figure{eventful()};
  const Clip clip = figure.asset.clip(0);
  holds([&] {
    const auto wrap = static_cast<Wrap>(pick(0, 4));
    const double direction = pick(0, 2) * 2 - 1;
    const double start = sixty_fourths(-3, 3);
    double now = start;
    std::string stepped;
    Transform walked;
    for (int steps = pick(1, 20); steps > 0; --steps) {
      const Step step{clip, now, now + direction * sixty_fourths(0, pick(1, 4)), wrap};
      for_each_event(step, [&](const Event& event) { stepped += event.name; });
      walked = apply(root_motion(step), walked, UpAxis::kY);
      now = step.to;
    }
    std::string whole;
    for_each_event({clip, start, now, wrap}, [&](const Event& event) { whole += event.name; });
    RC_ASSERT(stepped == whole);
    RC_ASSERT(distance(apply(root_motion({clip, now, start, wrap}), walked, UpAxis::kY), Trs{}) <
              1e-4);
  });
}

TEST_CASE("whole loops report each event as many times as there are loops") {
  const Compiled figure{eventful()};
  holds([&] {
    const double start = sixty_fourths(-9, 9);
    const int loops = pick(-20, 20);
    int count = 0;
    for_each_event({figure.asset.clip(0), start, start + loops, Wrap::kLoop},
                   [&](const Event&) { ++count; });
    RC_ASSERT(count == 5 * std::abs(loops));
  });
}

}  // namespace
}  // namespace tendon::test
