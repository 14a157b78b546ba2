#include <doctest/doctest.h>

#include <algorithm>
#include <tendon/tendon.hpp>

#include "placement.hpp"

namespace demo {
namespace {

/// The compiled character, which is Z up and faces along -Y.
struct Character {
  [[nodiscard]] tendon::Clip clip(const char* name) const {
    return model.asset().find_clip(name).value();
  }
  [[nodiscard]] glm::vec3 position(const tendon::Clip& clip, float seconds,
                                   const char* joint) const {
    return tendon::sample_chain(clip, seconds, skeleton, skeleton.find_joint(joint).value())
        .translation();
  }
  /// The height of the lowest vertex in each frame.
  [[nodiscard]] std::vector<float> clearances(const tendon::Clip& clip) const {
    std::vector<float> heights;
    tendon::Pose pose{skeleton};
    for (int frame = 0; frame <= std::lround(60 * clip.duration()); ++frame) {
      tendon::sample(clip, static_cast<float>(frame) / 60, pose);
      heights.push_back(measure(model.asset(), pose, glm::mat4{1}).min.z);
    }
    return heights;
  }

  tendon::importers::Report report;
  Model model{std::array{character_path()}, report};
  tendon::Skeleton skeleton = model.asset().skeleton();
};

TEST_CASE_FIXTURE(Character, "the character is a textured humanoid as tall as a person") {
  CHECK(skeleton.joint_count() >= 50);
  CHECK(skeleton.find_joint("RightHandPinky3").has_value());
  CHECK(model.asset().mesh(0).material().texture.has_value());
  const tendon::Bounds box = measure(model.asset(), tendon::Pose{skeleton}, glm::mat4{1});
  CHECK(box.max.z - box.min.z == doctest::Approx(1.8).epsilon(0.02));
}

TEST_CASE_FIXTURE(Character, "each clip ends as it begins") {
  REQUIRE(model.clips().size() >= 4);
  for (const tendon::Clip& loop : model.clips()) {
    for (const char* joint :
         {"Head", "LeftHandIndex4", "RightHandIndex4", "LeftToe_End", "RightToe_End"}) {
      CHECK(glm::distance(position(loop, 0, joint), position(loop, loop.duration(), joint)) <
            5e-4F);
    }
  }
}

TEST_CASE_FIXTURE(Character, "a planted foot stays put while the root travels") {
  constexpr float kPlantedToeHeight = 0.0253F;
  for (const char* name : {"walk", "run"}) {
    const tendon::Clip gait = clip(name);
    REQUIRE_FALSE(gait.root_keys().empty());
    const glm::vec3 velocity = gait.root_keys().back().translation / gait.duration();
    CHECK(velocity.y < -1);
    CHECK(position(gait, 0, "LeftFoot").y < position(gait, 0, "RightFoot").y);

    std::vector<glm::vec3> planted;
    for (int frame = 0; frame < std::lround(60 * gait.duration()); ++frame) {
      const float seconds = static_cast<float>(frame) / 60;
      const glm::vec3 toe = position(gait, seconds, "LeftToeBase") + velocity * seconds;
      if (toe.z < kPlantedToeHeight) planted.push_back(toe);
    }
    REQUIRE(planted.size() >= 10);
    for (const glm::vec3& toe : planted) CHECK(glm::distance(toe, planted.front()) < 1e-3F);
  }
}

TEST_CASE_FIXTURE(Character,
                  "only the run and the jump leave the ground, and nothing sinks into it") {
  for (const tendon::Clip& each : model.clips()) {
    CAPTURE(each.name());
    const auto [lowest, highest] = std::ranges::minmax(clearances(each));
    CHECK(lowest > -0.008F);
    CHECK((highest > 0.03F) == (each == clip("run") || each == clip("jump")));
  }
}

/// The character under its Animator, once it has settled at a pace.
struct Mover : Character {
  static constexpr float kTick = 1.0F / 60;

  void settle(float pace) {
    tendon::AnimatorState& state = figure.animator();
    state.set(state.animator().find_parameter("pace").value(), pace);
    for (int frame = 0; frame < 240; ++frame) figure.animate({kTick}, scratch);
  }
  [[nodiscard]] glm::vec3 place_of(const char* joint) const {
    return model_from_joint(figure.pose(), skeleton.find_joint(joint).value()).translation();
  }

  tendon::AnimatedCharacter figure{model.asset()};
  tendon::FrameScratch scratch{model.asset()};
};

TEST_CASE_FIXTURE(Mover, "the plume trails in a run, and does not thrash") {
  settle(2);
  const auto degrees_between = [](const glm::quat& a, const glm::quat& b) {
    return glm::degrees(2 * std::acos(std::min(std::abs(glm::dot(a, b)), 1.0F)));
  };
  for (const char* name : {"Plume1", "Plume2", "Plume3"}) {
    const tendon::JointId joint = skeleton.find_joint(name).value();
    const glm::quat rest = tendon::Pose{skeleton}.local(joint).rotation;
    float most_step = 0;
    float most_bend = 0;
    for (int frame = 0; frame < 120; ++frame) {
      const glm::quat before = figure.pose().local(joint).rotation;
      figure.animate({kTick}, scratch);
      const glm::quat now = figure.pose().local(joint).rotation;
      most_step = std::max(most_step, degrees_between(before, now));
      most_bend = std::max(most_bend, degrees_between(rest, now));
    }
    CHECK(most_step < 8);
    CHECK(most_step > 0.2F);
    CHECK(most_bend < 45);
  }
}

TEST_CASE_FIXTURE(Mover, "a locked foot steps in a walk that is mostly standing") {
  for (const float pace : {0.1F, 0.25F}) {
    settle(pace);
    constexpr int kFrames = 300;
    float drag = 0;
    int planted = 0;
    for (int frame = 0; frame < kFrames; ++frame) {
      figure.animate({.seconds = kTick, .last = tendon::FrameStage::kSample}, scratch);
      const glm::vec3 animated = place_of("LeftToeBase");
      figure.animate({.seconds = kTick, .first = tendon::FrameStage::kLockFeet}, scratch);
      drag += glm::distance(place_of("LeftToeBase"), animated) / kFrames;
      planted += figure.is_planted(0) ? 1 : 0;
    }
    CHECK(drag < 0.05F);
    CHECK(planted > kFrames / 4);
  }
}

}  // namespace
}  // namespace demo
