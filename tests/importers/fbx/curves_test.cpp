// Halfway along a span of length D, a cubic with plain weights is at the mean of its two keys plus
// D * (first slope - second slope) / 8. The expected values here come from that.

#include <bit>

#include <cmath>
#include <glm/trigonometric.hpp>
#include <map>

#include "files.hpp"

namespace tendon::test::fbx {
namespace {

using Samples = std::vector<std::pair<double, double>>;

void check_curve(const std::vector<Key>& keys, const Samples& samples, std::string_view more = {}) {
  for (const int version : {7100, 7500}) {
    Fbx file{version};
    const auto bone = file.bone("a", 0, property("fade", "0", "A+U"));
    file.stack("clip", -10, 10);
    file.animate(bone, "Lcl Translation", "X", keys, more);
    file.animate(bone, "fade", "fade", keys, more);
    in_both_encodings(file.text(), [&](const Scene& scene) {
      for (const std::pair<double, double>& sample : samples) {
        CAPTURE(sample.first);
        const importers::SceneClip& clip = scene.clips.at(0);
        check_near(posed(scene, clip, sample.first + 10, "a"), {sample.second, 0, 0}, 1e-5);
        CHECK(channel_at(clip, "a.fade", sample.first + 10) == doctest::Approx(sample.second));
      }
    });
  }
}

TEST_CASE("keys hold their value, hold the next one, or lead straight to it") {
  check_curve({{0, 1, kHold}, {1, 2, kHold | 0x100}, {2, 4, kLinear}, {3, 8}},
              {{-1, 1}, {0.9, 1}, {1, 2}, {1.1, 4}, {2.25, 5}, {4, 8}});
}

TEST_CASE("two keys at one time are a jump") {
  check_curve({{0, 0}, {1, 1}, {1, 5}, {2, 6}}, {{0.5, 0.5}, {1, 5}, {1.5, 5.5}});
}

TEST_CASE("a user key holds its right slope and the next key's left one") {
  check_curve({{0, 0, kUser, {4, -4}}, {2, 2, kUser, {100, 0}}}, {{1, 3}});
}

TEST_CASE("weights stretch the handles in time") {
  // The control points are (0, 0), (0.8, 0), (0.9, 1) and (1, 1).
  const auto weights = std::bit_cast<float>(1000U << 16U | 8000U);
  check_curve({{0, 0, kUser | 0x3000000, {0, 0, weights}}, {1, 1, kUser}}, {{0.7625, 0.5}});
  check_curve({{0, 0, kUser, {0, 0, weights}}, {1, 1, kUser}}, {{0.5, 0.5}});
}

TEST_CASE("automatic slopes follow from the neighbours") {
  // The chords' slopes are 1 and 4, and the middle key is a third of the way along.
  const auto check = [](int flags, double first, double middle) {
    check_curve({{0, 0, flags}, {1, 1, flags}, {3, 9, flags}}, {{0.5, 0.5 + (first - middle) / 8}});
  };
  check(kAutomatic | 0x2000, 1, 3);
  check(kAutomatic, 1, (3 + 2) / 2.0);
  check(kAutomatic | 0x6000, 0, 3);
}

TEST_CASE("clamped slopes are level beside an equal key, and progressive ones never overshoot") {
  const int clamped = kAutomatic | 0x1000;
  check_curve({{0, 0, clamped}, {1, 0, clamped}, {2, 8, clamped}}, {{0.5, 0}, {1.5, 3}});
  const int progressive = kAutomatic | 0x6000;
  check_curve({{0, 0, progressive}, {1, 1, progressive}, {2, 21, progressive}, {3, 0, progressive}},
              {{0.5, 0.5 - 3.0 / 8}, {2.5, 10.5}});
}

TEST_CASE("a bias leans an automatic slope towards one chord") {
  check_curve({{0, 0, kAutomatic, {0, -100}}, {1, 1, kAutomatic, {100, 0}}, {2, 6, kAutomatic}},
              {{0.5, 0.5 + (1 - 5) / 8.0}, {1.5, 3.5}});
  // 800 per cent adds a slope of 360, to the side of the lean if there is one.
  check_curve({{0, 0, kUser}, {1, 1, kAutomatic, {800, 0}}, {2, 0, kUser}},
              {{1.5, 0.5 - 368.0 / 8}});
  check_curve({{0, 0, kAutomatic, {800, 0}}, {1, 0, kAutomatic}}, {{0.5, 45}});
}

TEST_CASE("tension, continuity and bias give a key two slopes") {
  // The chords' slopes are 2 and 6. The middle key's are 0.25 * (0.75 * 2 + 0.75 * 6) = 1.5 and
  // 0.25 * (2.25 * 2 + 0.25 * 6) = 1.5, and each end takes its chord.
  check_curve({{0, 0, kTcb}, {1, 2, kTcb, {0.5F, 0.5F, 0.5F}}, {2, 8, kTcb}},
              {{0.5, 1 + (2 - 1.5) / 8}, {1.5, 5 + (1.5 - 6) / 8}});
  check_curve({{0, 0, kTcb}, {1, 2, kTcb, {0, -1, 0}}, {2, 8, kTcb}}, {{0.5, 1}, {1.5, 5}});
}

TEST_CASE("a curve goes on beyond its keys as often as it says") {
  const auto check = [](std::string_view type, int count, const Samples& samples) {
    const std::string body =
        ": {\nType: " + std::string{type} + "\nRepetition: " + std::to_string(count) + "\n}\n";
    check_curve({{0, 1}, {1, 3}}, samples,
                "Pre-Extrapolation" + body + "Post-Extrapolation" + body);
  };
  check("C", -1, {{-2, 1}, {5, 3}});
  check("K", -1, {{-2, -3}, {5, 11}});
  check("R", -1, {{-1.75, 1.5}, {5.25, 1.5}});
  check("M", -1, {{-0.25, 1.5}, {1.25, 2.5}, {2.25, 1.5}});
  check("A", -1, {{-1.75, -2.5}, {5.25, 11.5}});
  check("R", 2, {{-1.25, 2.5}, {-2.25, 1}, {2.25, 1.5}, {3.25, 3}});
  check("M", 1, {{-5, 3}, {1.25, 2.5}, {5.25, 1}});
  check("A", 2, {{-5, -3}, {2.5, 6}, {8, 7}});
  check("R", 0, {{-0.5, 1}, {1.5, 3}});
}

TEST_CASE("Euler angles are interpolated one by one, the long way if they say so") {
  Fbx file;
  const auto bone = file.bone("a");
  file.stack("spin", 0, 1);
  file.animate(bone, "Lcl Rotation", "Z", {{0, 0}, {1, 360}});
  in_both_encodings(file.text(), [](const Scene& scene) {
    CHECK(scene.clips.at(0).motion.continuous);
    check_near(posed(scene, scene.clips.at(0), 0.25, "a", {1, 0, 0}), {0, 1, 0});
  });
}

TEST_CASE("a damaged curve is an error") {
  const auto text_of = [](const std::vector<Key>& keys) {
    Fbx file;
    const auto bone = file.bone("a");
    file.stack("clip", 0, 1);
    file.animate(bone, "Lcl Translation", "X", keys);
    return file.text();
  };
  check_error(text_of({{1, 0}, {0, 1}}), "keys are out of order, at frame 30");
  const std::string text = text_of({{0, 5}, {1, 6}});
  check_error(replaced(text, array("KeyValueFloat", "5,6"), array("KeyValueFloat", "5")),
              "has 2 times but 1 values");
  check_error(replaced(text, array("KeyAttrRefCount", "1,1"), array("KeyAttrRefCount", "1,0")),
              "KeyAttrRefCount covers only 1");
  check_error(replaced(text, "a: 5,6", "a: 5,nan"), "in \"KeyValueFloat\", at index 1");
}

// Where the X axis of a joint points, at a frame, when its angles have a key on each frame.
glm::dvec3 baked_x_axis(const std::vector<glm::dvec3>& angles, double frame, int flags = kLinear,
                        double frames_apart = 1) {
  Fbx file;
  const auto joint = file.bone("joint");
  file.stack("turn", 0, 1);
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<Key> keys;
    keys.reserve(angles.size());
    for (const glm::dvec3& each : angles)
      keys.push_back({static_cast<double>(keys.size()) * frames_apart / 30, each[axis], flags});
    file.animate(joint, "Lcl Rotation", std::string_view{"XYZ"}.substr(axis, 1), keys);
  }
  const Scene scene = Importer{}.read({{"a.fbx", file.text()}});
  return posed(scene, scene.clips.at(0), frame / 30, "joint", {1, 0, 0});
}

glm::dvec3 heading(double degrees) {
  return {std::cos(glm::radians(degrees)), std::sin(glm::radians(degrees)), 0};
}

TEST_CASE("baked angles that wrap, or change to the other triple, take the short way") {
  const std::vector<glm::dvec3> wrapping{{0, 0, 175},  {0, 0, 177},  {0, 0, 179},
                                         {0, 0, -179}, {0, 0, -177}, {0, 0, -175}};
  for (const int flags : {kLinear, kAutomatic}) {
    for (const double frame : {1.5, 2.0, 2.25, 2.5, 3.5})
      check_near(baked_x_axis(wrapping, frame, flags), heading(175 + 2 * frame));
  }
  check_near(baked_x_axis({{0, 0, 10}, {0, 0, 12}, {180, 180, -166}, {180, 180, -164}}, 1.5),
             heading(13));
}

TEST_CASE("a fast spin, a keyed turn and a held angle are no wraps") {
  check_near(baked_x_axis({{0, 0, 0}, {0, 0, 240}, {0, 0, 480}}, 0.5), heading(120));
  check_near(baked_x_axis({{0, 0, 170}, {0, 0, -170}}, 5, kLinear, 10), heading(0));
  check_near(baked_x_axis({{0, 0, 170}, {0, 0, -170}}, 0.5, kHold), heading(170));
}

TEST_CASE("a large file reports how far its records and its curves are read") {
  Fbx file;
  file.stack("clip", 0, 1);
  for (int i = 0; i < 4; ++i) {
    file.animate(file.bone("bone", 0, property("notes", '"' + std::string(300'000, 'x') + '"')),
                 "Lcl Rotation", "X", {{0, 0}, {1, 9}});
  }
  for (const std::string& bytes : {file.text(), to_binary(file.text())}) {
    std::map<std::string, std::vector<double>> shares;
    Importer importer;
    importer.report.on_progress = [&](std::string_view task, double done) {
      shares[std::string{task.substr(0, task.find(" of "))}].push_back(done);
    };
    importer.read({{"a.fbx", bytes}});
    CHECK(shares["reading the records"].size() >= 3);
    CHECK(std::ranges::is_sorted(shares["reading the records"]));
    CHECK(shares["reading the curves"] == std::vector{0.0, 0.25, 0.5, 0.75});
  }
}

}  // namespace
}  // namespace tendon::test::fbx
