// What release 1.1 added to the importers' library. usage: pipeline FOLDER [INPUTS]. Without the
// inputs, it only decompiles the blobs in FOLDER.

#include <algorithm>
#include <tendon/importers/compile.hpp>
#include <tendon/importers/import.hpp>
#include <tendon/importers/scene_animator.hpp>
#include <tendon/importers/scene_motion_database.hpp>
#include <tendon/tendon.hpp>

#include "../suite.hpp"

using namespace tendon;
using namespace tendon::importers;
using Names = std::vector<std::string>;

namespace {

template <class Items>
auto named(const Items& items, std::string_view name) {
  for (const auto& item : items)
    if (item.name == name) return item;
  return typename Items::value_type{};
}

/// What figure.json says, whether the scene was imported or came back from a blob.
void is_the_figure(const Scene& scene) {
  const SceneSpring hair = named(scene.joints, "Hair1").spring.value(),
                    flap = named(scene.joints, "Flap1").spring.value();
  CHECK(near(hair.frequency, 2) && near(hair.drag, 8) && at(hair.gravity, {0, -5, 0}) &&
        at(hair.tip, {0, 0, -0.2}) && hair.inertia == 1);
  CHECK(flap.frequency == 0 && near(flap.radius, 0.05) && flap.collider_groups.size() == 1 &&
        !named(scene.joints, "Tail4").spring);
  const SceneCollider hump = named(scene.joints, "Spine").colliders.at(0),
                      thigh = named(scene.joints, "LeftUpLeg").colliders.at(0);
  CHECK(hump.group == flap.collider_groups.at(0) && at(hump.from, {0, -0.2, -0.2}) &&
        at(hump.to, {0, -0.2, -0.2}) && near(hump.radius, 0.1));
  CHECK(thigh.group != hump.group && at(thigh.from, {}) && at(thigh.to, {0, -0.45, 0.05}));
  const SceneEvent swing = named(scene.clips, "wave").events.at(0);
  CHECK(near(swing.duration, 0.4) && swing.value == 25 && named(scene.clips, "aim").in_model_space);
  const SceneMesh& mesh = scene.meshes.at(0);
  CHECK(mesh.alpha_mode == AlphaMode::kMask && mesh.alpha_cutoff == 0.25F && mesh.double_sided &&
        mesh.second_uvs.size() == 4);
  CHECK(scene.textures.at(0).media_type == "image/png" && scene.textures[0].encoded.size() == 78 &&
        scene.textures[0].rgba.empty());
  const SceneAnimator::Layer& body = scene.animator->layers.at(0);
  CHECK(named(body.states, "travel").by_velocity &&
        named(body.states, "tree").blends.at(0).x_parameter == "z");
  CHECK(named(body.states, "grove").blends.at(0).by_velocity &&
        named(body.states, "tree").clips.size() == 3);
  CHECK(body.transitions.at(0).fade_mask == "head_first" &&
        scene.animator->layers.at(2).root_motion == true);
}

/// Likewise for runner.json.
void is_the_runner(const Scene& scene) {
  const SceneMotionDatabase& database = *scene.motion_database;
  CHECK(database.path_seconds == std::vector{0.25, 0.5, 1.0} && database.path_weight == 1.25 &&
        database.facing_weight == 2 && at(database.forward, kZ));
  CHECK(named(database.joints, "RightFoot").velocity_weight == 0.5 &&
        named(database.joints, "Hips").position_weight == 0);
  CHECK(database.feet.size() == 2 && database.feet[0].knee == "LeftLeg" &&
        database.feet[0].contact == "LeftToeBase.contact");
  CHECK(std::ranges::any_of(database.ranges, [](const auto& r) {
    return r.tags == Names{"left"} && near(r.from, 6, 0.06) && near(r.to, 9, 0.06);
  }));
  CHECK(named(scene.clips, "Take 001").alias == "roam" &&
        scene.animator->layers.at(0).states.at(0).is_matching);
}

void is_the_avatar(const Scene& scene) {
  CHECK(named(scene.joints, "rig:LeftArm").role == "leftUpperArm" &&
        named(scene.joints, "rig:Hat").role.empty());
  CHECK(named(scene.joints, "rig:Hat").spring &&
        scene.meshes.at(0).alpha_mode == AlphaMode::kBlend);
}

void from_files(const std::string& inputs) {
  Report report;
  const auto load = [&](Names names, const ImportOptions& options = {}) {
    for (std::string& name : names) name = inputs + "/" + name;
    return import_files(names, options, report);
  };
  const Scene figure = load({"figure.gltf", "figure.json"}, {.textures = TextureStorage::kEncoded});
  is_the_figure(figure);
  CHECK(named(figure.joints, "LeftHandIndex1").priority == 1 &&
        named(figure.joints, "Tail3").priority == -1);
  is_the_runner(load({"figure.gltf", "roam.gltf", "runner.json"}));
  is_the_avatar(load({"avatar.vrm"}));
  CHECK(load({"figure.gltf"}).textures.at(0).rgba.size() == 16 &&
        load({"figure.gltf"}, {.textures = TextureStorage::kNone}).textures.empty());
  CHECK(near(load({"nod.gltf"}).clips.at(0).motion.frames.back(), 1.25) &&
        near(load({"nod.gltf"}, {.trim = true}).clips.at(0).motion.frames.back(), 1));
  const Scene matched =
      load({"avatar.vrm", "roam.gltf"}, {.show_pairs = true, .motion_matching = true});
  CHECK(matched.motion_database && matched.motion_database->feet.size() == 2 &&
        !report.notes.empty());
  report.note({"a.txt", 2, 3}, "hello");
  CHECK(report.notes.back() == "a.txt:2:3: note: hello");
}

/// A cart with a flag, which rolls along Z at 2 m/s for the second half of its clip.
void by_hand() {
  Scene scene{
      .joints = {{.name = "cart"},
                 {.name = "flag",
                  .parent = 0,
                  .spring = SceneSpring{.tip = {1, 0, 0}, .frequency = 0, .gravity = {0, 0, 9}}}}};
  scene.clips = {{.name = "roll",
                  .motion = sampled_motion(10, 2, std::vector<Trs>(2 * 61)),
                  .events = {{1, "squeak", 2, 7}},
                  .root_motion = {{0}, {3}, {6, {0, 0, 6}}},
                  .alias = "go"}};
  scene.motion_database = std::make_shared<SceneMotionDatabase>(
      SceneMotionDatabase{.ranges = {{"roll"}, {"roll", 3, 6, {"fast"}}}});
  scene.meshes = {{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                   .indices = {0, 1, 2},
                   .bindings = {{}},
                   .source_vertices = {5, 5, 5}}};
  Report report;
  const auto bytes = compile(scene, {.vertex_map = true}, report);
  const Asset asset = *Asset::open(bytes);
  CHECK(asset.find_clip("go") == asset.clip(0) && asset.clip(0).event(0).duration == 2 &&
        asset.clip(0).event(0).value == 7);
  CHECK(asset.mesh(0).source_vertices().size() == 3 && asset.mesh(0).source_vertices()[0] == 5);
  const MotionDatabase database = MotionDatabase::of(asset).value();
  CHECK(near(database.top_speed(), 2, 0.1) &&
        database.search({.filter = {database.find_tag("fast").value()}}).value().seconds > 2.9);
  Springs springs{asset};
  Pose pose{asset.skeleton()};
  for (int i = 0; i < 300; ++i) {
    pose.reset();
    springs.update(1.0F / 60, {}, pose);
  }
  CHECK(at(model_from_joint(pose, 1).column(0), kZ, 0.02));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  const auto blob = [&](const char* name) {
    const auto bytes = read_file(argv[1] + ("/" + std::string{name}));
    return decompile(*Asset::open(bytes));
  };
  is_the_figure(blob("figure.tendon"));
  is_the_runner(blob("runner.tendon"));
  is_the_avatar(blob("avatar.tendon"));
  if (argc > 2) {
    from_files(argv[2]);
    by_hand();
  }
  return summary();
}
