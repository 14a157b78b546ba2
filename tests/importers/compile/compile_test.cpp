#include <limits>

#include "support/figures.hpp"
#include "support/files.hpp"

namespace tendon::test {
namespace {

using namespace importers;

std::string error_of(const Scene& scene, const CompileOptions& options = {}) {
  try {
    Report report;
    compile(scene, options, report);
  } catch (const ImportError& error) {
    return error.what();
  }
  return "no error";
}

TEST_CASE("the same scene gives the same bytes, whatever the instruction set") {
  const Compiled first{everything()};
  for_each_target([&] { CHECK(Compiled{everything()}.blob == first.blob); });
}

TEST_CASE("a tighter tolerance is met, and costs more bytes") {
  std::size_t previous = 0;
  for (const double tolerance : {1e-1, 1e-2, 1e-3, 2e-5}) {
    const Compiled figure{random_figure(30), {tolerance, 0.05}};
    for (int frame = 0; frame <= 30; ++frame)
      CHECK(figure.error_at(frame / 30.0, 0.05) <= tolerance);
    CHECK(figure.asset.clip(0).size_in_bytes() > previous);
    previous = figure.asset.clip(0).size_in_bytes();
  }
}

TEST_CASE("a joint that spins, jumps or shrinks to nothing stays within the bound") {
  Scene scene = chain(4);
  Motion motion{.pose_at = [](double seconds, std::span<Trs> pose) {
    pose[0].translation.x = seconds < 1 ? 0 : 40;
    pose[1].rotation = turn(3000 * seconds, glm::normalize(kX + kZ));
    pose[2].scale = glm::dvec3{std::clamp(1.5 - seconds, 0.0, 1.0)};
    pose[3].rotation = turn(180, kY) * turn(std::sin(9 * seconds), kY);
  }};
  for (int frame = 1; frame <= 60; ++frame) motion.frames.push_back(frame / 30.0);
  scene.clips = {{"wild", motion}};
  const Compiled figure{scene, {2e-4, 0.1}};
  for (const double seconds : motion.frames) CHECK(figure.error_at(seconds, 0.1) <= 2e-4);
}

TEST_CASE("a continuous source is followed between its frames, and its steps stay sharp") {
  Scene scene = chain(3);
  scene.clips = {
      {"curve", {{0, 0.5, 1, 1.5, 2}, {1, 1.5}, true, [](double seconds, std::span<Trs> pose) {
                   pose[0].rotation =
                       turn(seconds < 0.5 ? 40 * std::sin(seconds * 4 * std::numbers::pi) : 0, kZ);
                   pose[1].translation.x = (seconds >= 1 ? 3 : 0) + (seconds > 1.5 ? 2 : 0);
                 }}}};
  const Compiled figure{scene, {1e-3, 0.1}};
  for (int step = 0; step <= 2000; ++step) CHECK(figure.error_at(step / 1000.0, 0.1) <= 1e-3);
  CHECK(figure.error_at(0.99999, 0.1) <= 1e-3);
  CHECK(figure.error_at(1.50001, 0.1) <= 1e-3);
  CHECK(figure.asset.clip(0).frame_interval() == 0.5F);
  const Compiled again{decompile(figure.asset), {1e-3, 0.1}};
  for (const float seconds : {0.123F, 0.9999F, 1.0F, 1.5F, 1.5001F})
    CHECK(distance(again.pose_at(seconds), figure.pose_at(seconds)) < 0.02);
}

TEST_CASE("a ramp too brief for a float's time is a jump, and loosens nothing") {
  Scene scene = chain(2);
  scene.clips = {{"ramp", {{0, 1, 1.000002, 2}, {}, true, [](double seconds, std::span<Trs> pose) {
                             pose[0].translation.x =
                                 std::clamp((seconds - 1) / 2e-6, 0.0, 1.0) * 10;
                           }}}};
  const Compiled figure{scene};
  CHECK(figure.report.warnings.empty());
  for (const double seconds : {0.999, 1.001}) CHECK(figure.error_at(seconds, 0.01) < 1e-4);
}

TEST_CASE("a tolerance that floats cannot reach fails if it was asked for, and loosens if not") {
  Scene scene = chain(2);
  scene.clips = {{"far", sampled_motion(1, 2, {{kX * 1e5}, {kY}, {kX * 1.1e5}, {kY}})}};
  CHECK(contains(error_of(scene, {1e-4}),
                 "figure: error: clip \"far\": floats cannot reach a tolerance of 0.0001"));
  const Compiled figure{scene};
  REQUIRE(figure.report.warnings.size() == 1);
  CHECK(contains(figure.report.warnings[0], "cannot reach the default tolerance"));
  CHECK(figure.error_at(1, 0.01) <= figure.asset.clip(0).max_error());
}

TEST_CASE("by default, the bound reaches to skin that is far from its joint") {
  Scene scene = chain(1);
  scene.meshes = {{.positions = {{0, 0, 0}, {0, 18, 0}}, .bindings = {{0}}}};
  scene.clips = {{"swing", {{0, 1}, {}, true, [](double seconds, std::span<Trs> pose) {
                              pose[0].rotation = turn(80 * seconds, kZ);
                            }}}};
  const Compiled figure{scene};
  for (int step = 0; step <= 50; ++step) CHECK(figure.error_at(step / 50.0, 18) <= 1e-3);
}

TEST_CASE("a zero or NaN key is refused, naming the clip and the joint") {
  Scene scene = chain(2);
  for (const double w : {0.0, std::numeric_limits<double>::quiet_NaN()}) {
    scene.clips = {{"walk", sampled_motion(2, 2, {{}, {}, {}, {.rotation = {w, 0, 0, 0}}})}};
    CHECK(contains(error_of(scene), "clip \"walk\": joint \"joint1\" at 0.5 s: its rotation is"));
  }
}

TEST_CASE("the last of many joints is right, and one too many is refused by name") {
  for (const std::size_t count : {std::size_t{1025}, kMaxJoints}) {
    Scene scene = chain(static_cast<int>(count));
    for (std::size_t joint = 1; joint < count; ++joint)
      scene.joints[joint].parent = static_cast<int>(joint - 1) / 3;
    scene.clips = {{"last", {{0, 1}, {}, false, [](double seconds, std::span<Trs> pose) {
                               pose.back().translation.x = seconds;
                             }}}};
    const Compiled figure{scene, {1e-3, 0.1}};
    CHECK(std::abs(model_from_joint(figure.pose_at(1), figure.id(count - 1)).translation().x - 1) <=
          1e-3);
  }
  CHECK(contains(error_of(chain(kMaxJoints + 1)), "32769 joints are too many; the limit is 32768"));
}

TEST_CASE("the last of 65,537 frames is right") {
  std::vector<double> xs(65'537);
  for (std::size_t frame = 0; frame < xs.size(); ++frame)
    xs[frame] = static_cast<double>(frame % 7);
  Scene scene = chain(1);
  scene.clips = {slide("long", 30, xs)};
  const Compiled figure{scene, {1e-3, 1}};
  for (const int frame : {0, 65'534, 65'535, 65'536})
    CHECK(figure.error_at(frame / 30.0, 1) <= 1e-3);
}

TEST_CASE("a long clip whose keys are at float times, as in glTF, keeps its tolerance") {
  Scene scene = chain(2);
  Motion motion{.continuous = true};
  for (int frame = 1; frame <= 3000; ++frame)
    motion.frames.push_back(static_cast<float>(frame / 3.0));
  // One unit up at each odd key: rounding a time by 3e-5 moves it by 1e-4.
  motion.pose_at = [keys = motion.frames](double seconds, std::span<Trs> pose) {
    const auto next = std::upper_bound(keys.begin(), keys.end() - 1, seconds);
    const double amount = (seconds - next[-1]) / (*next - next[-1]);
    pose[0].translation.y = (next - keys.begin()) % 2 == 1 ? amount : 1 - amount;
  };
  scene.clips = {{"zigzag", motion}};
  const Compiled figure{scene, {2e-5, 0.1}};
  CHECK(figure.asset.clip(0).max_error() <= 2e-5);
  CHECK(figure.error_at(motion.frames[2999], 0.1) <= 2e-5);
}

TEST_CASE("weights beyond eight are cut, with a warning of what that costs") {
  Scene scene = chain(10, glm::dvec3{0});
  SceneMesh& mesh = scene.meshes.emplace_back(SceneMesh{"blob", {{1, 0, 0}}});
  for (std::uint32_t joint = 0; joint < 10; ++joint) {
    mesh.bindings.push_back({static_cast<int>(joint)});
    mesh.influences.push_back({0, joint, joint < 8 ? 12.0F : 2.0F});
  }
  scene.clips = {{"pull", {.pose_at = [](double /*seconds*/, std::span<Trs> pose) {
                    pose[8].translation.x = 10;
                  }}}};
  const Compiled figure{scene};
  REQUIRE(figure.report.warnings.size() == 1);
  CHECK(contains(figure.report.warnings[0],
                 "loses up to 4% of a vertex's weight and moves it by up to 0.4 "));
  const glm::ivec4 sum = glm::ivec4{figure.asset.mesh(0).influences().weights[0]} +
                         glm::ivec4{figure.asset.mesh(0).extra_influences().weights[0]};
  CHECK(sum.x + sum.y + sum.z + sum.w == 65535);

  mesh.influences[8].weight = mesh.influences[9].weight = 1e-5F;
  CHECK(Compiled{scene}.report.warnings.empty());  // It moves by 1e-6.
}

TEST_CASE("a scene that breaks a rule is refused, naming the part") {
  const auto broken = [](const std::function<void(Scene&)>& damage) {
    Scene scene = everything();
    damage(scene);
    return error_of(scene);
  };
  CHECK(contains(broken([](Scene& s) { s.joints[3].parent = 5; }), "joint \"joint3\": its parent"));
  CHECK(contains(broken([](Scene& s) { s.meshes[0].indices[4] = 99; }),
                 "mesh \"cloud\": a triangle"));
  CHECK(contains(broken([](Scene& s) { s.meshes[0].positions[2].y = 1e20F; }),
                 "mesh \"cloud\": a value"));
  CHECK(contains(broken([](Scene& s) { s.clips[0].events[0].seconds = 2; }), "\"step\" is at 2 s"));
  CHECK(contains(broken([](Scene& s) { s.clips[0].curves[0].driver = "blink"; }), "form a cycle"));
  CHECK(contains(broken([](Scene& s) { s.clips[0].motion.frames[2] = 0; }), "its frame times"));
  CHECK(contains(broken([](Scene& s) { s.textures[0].rgba.pop_back(); }), "texture \"dot\""));
}

TEST_CASE("a vertex on a mirrored seam is split, with its weights, morphs and source") {
  importers::Scene scene{.joints = {{"a"}, {"b"}}, .channels = {{"bulge"}}};
  scene.meshes = {{.positions = {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {-1, 0, 0}},
                   .uvs = {{0, 1}, {0, 0}, {1, 1}, {1, 1}},
                   .indices = {0, 2, 1, 0, 1, 3},
                   .bindings = {{0}, {1}},
                   .influences = {{1, 1, 1}},
                   .morphs = {{"bulge", 1, {{1, {0, 0, 1}}}}}}};
  const Compiled compiled{scene, {.vertex_map = true}};
  const Mesh mesh = compiled.asset.mesh(0);
  REQUIRE(mesh.vertex_count() == 6);
  CHECK(mesh.morph(0).vertices.size() == 2);
  for (std::size_t corner = 0; corner < 6; ++corner) {
    const auto triangle = mesh.indices().subspan(corner / 3 * 3, 3);
    const float side = mesh.positions()[triangle[0]].x + mesh.positions()[triangle[1]].x +
                       mesh.positions()[triangle[2]].x;
    const std::uint32_t vertex = mesh.indices()[corner];
    const std::uint32_t source = mesh.source_vertices()[vertex];
    CHECK(mesh.tangents()[vertex] == glm::vec4{side, 0, 0, side});
    CHECK(mesh.positions()[vertex] == scene.meshes[0].positions.at(source));
    CHECK(compiled.asset.skin().joint(mesh.influences().entries[vertex][0]) ==
          (source == 1 ? 1 : 0));
  }
}

}  // namespace
}  // namespace tendon::test
