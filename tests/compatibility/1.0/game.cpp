// Every public name of the runtime, used as a game would. Built without exceptions or RTTI.
// usage: game FOLDER, which holds hero, nod, ogre, lamp and tree .tendon (see compile-blobs.sh).
// The expected values follow from inputs/hero.gltf and inputs/hero.json.

#include <algorithm>
#include <cstring>
#include <tendon/tendon.hpp>
#include <utility>

#include "../suite.hpp"

using namespace tendon;

namespace {

Asset hero;
Skeleton bones;

JointId id(std::string_view name) { return bones.find_joint(name).value(); }
Clip clip(std::string_view name) { return hero.find_clip(name).value(); }
glm::vec3 place(const Pose& pose, std::string_view name) {
  return model_from_joint(pose, pose.skeleton().find_joint(name).value()).translation();
}
float slid(const Pose& pose) { return pose.local(id("Head")).translation.x; }
Pose posed(std::string_view name, float seconds) {
  Pose pose{bones};
  sample(clip(name), seconds, pose);
  return pose;
}
/// The compiler reorders vertices, so they are found by their UVs.
std::size_t corner(const Mesh& mesh, float u, float v) {
  return std::ranges::find(mesh.uvs(), glm::vec2{u, v}) - mesh.uvs().begin();
}

class CountingMemory : public std::pmr::memory_resource {
 public:
  int allocations = 0;

 private:
  void* do_allocate(std::size_t size, std::size_t alignment) override {
    ++allocations;
    return std::pmr::new_delete_resource()->allocate(size, alignment);
  }
  void do_deallocate(void* block, std::size_t size, std::size_t alignment) override {
    std::pmr::new_delete_resource()->deallocate(block, size, alignment);
  }
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }
};

template <class Bytes>
concept Opens = requires(Bytes&& bytes) {
  Asset::open(static_cast<Bytes&&>(bytes));
};

void constants() {
  // Limits may rise.
  CHECK(kMaxJoints >= 32'768 && kMaxChannels >= 65'535 && kMaxFrames >= 4'194'304);
  CHECK(kMaxVertices >= 33'554'432 && kMaxInfluences >= 8 && kMaxTextureSide >= 16'384);
  CHECK(kMaxMagnitude >= 1e9F);
  const auto counts = [](auto... values) {
    int next = 0;
    return ((static_cast<int>(values) == next++) && ...);
  };
  CHECK(counts(Wrap::kClamp, Wrap::kLoop, Wrap::kLoopOpen, Wrap::kPingPong));
  CHECK(counts(Infinity::kConstant, Infinity::kLinear, Infinity::kCycle, Infinity::kCycleRelative,
               Infinity::kOscillate));
  CHECK(counts(UpAxis::kY, UpAxis::kZ) && counts(Normals::kExact, Normals::kFast));
  CHECK(counts(Comparison::kLess, Comparison::kLessOrEqual, Comparison::kEqual,
               Comparison::kNotEqual, Comparison::kGreaterOrEqual, Comparison::kGreater));
  CHECK(counts(ErrorCode::kNotABlob, ErrorCode::kMisaligned, ErrorCode::kTruncated,
               ErrorCode::kNewerVersion, ErrorCode::kBadChecksum, ErrorCode::kCorrupt,
               ErrorCode::kWrongSkeleton));
  CHECK(sizeof(Matrix3x4) == 48 && sizeof(DualQuaternion) == 48);
  CHECK(std::is_unsigned_v<JointId> && std::is_unsigned_v<ChannelId> &&
        std::is_unsigned_v<ParameterId>);
  CHECK(std::is_trivially_copyable_v<Playback> && std::is_trivially_copyable_v<Clip>);
  CHECK(Opens<std::vector<std::byte>&> && !Opens<std::vector<std::byte>>);
  CHECK(std::strlen(simd_target()) > 0);
}

void defaults() {
  CHECK(at(Transform{}.translation, {}) && turns(Transform{}.rotation, kX, 0) &&
        at(Transform{}.scale, {1, 1, 1}));
  CHECK(at(Matrix3x4{}.column(0), kX) && at(Matrix3x4{}.column(2), kZ) &&
        at(Matrix3x4{}.translation(), {}));
  CHECK(at(Bounds{}.min, {}) && at(Bounds{}.max, {}));
  CHECK(!Asset{} && !Skeleton{} && !Clip{} && !Curve{} && !Skin{} && !Mesh{} && !Animator{});
  CHECK(Event{}.seconds == 0 && Event{}.name.empty());
  CHECK(RootKey{}.seconds == 0 && at(RootKey{}.translation, {}) && RootKey{}.yaw == 0);
  CHECK(at(RootMotion{}.translation, {}) && RootMotion{}.yaw == 0);
  CHECK(!OpenOptions{}.skeleton && OpenOptions{}.verify_checksum);
  CHECK(WeightedPose{}.pose == nullptr && WeightedPose{}.weight == 1);
  CHECK(WeightedClip{}.seconds == 0 && WeightedClip{}.weight == 1 &&
        WeightedClip{}.wrap == Wrap::kClamp);
  CHECK(Step{}.from == 0 && Step{}.to == 0 && Step{}.wrap == Wrap::kClamp);
  CHECK(Playback{}.speed == 1 && Playback{}.elapsed == 0 && Playback{}.wrap == Wrap::kClamp);
  const Clip walk = clip("walk");
  CHECK(Step{walk}.wrap == Wrap::kLoop && Playback{walk}.wrap == Wrap::kLoop &&
        WeightedClip{walk}.wrap == Wrap::kLoop);
  CHECK(Character{}.clips.empty() && Character{}.active_joints == kMaxJoints);
  CHECK(Limb{}.root == 0 && Limb{}.middle == 0 && Limb{}.end == 0);
  CHECK(!TwoBoneIk{}.pole && TwoBoneIk{}.softness == 0 && TwoBoneIk{}.weight == 1);
  CHECK(AimLink{}.share == 1 && near(AimLink{}.max_angle, kPi));
  CHECK(at(AimIk{}.forward, kZ) && at(AimIk{}.offset, {}) && AimIk{}.weight == 1);
  CHECK(Foot{}.ground_height == 0 && !Foot{}.ground_normal && !Foot{}.pole && FootIk{}.weight == 1);
  CHECK(Attachment{}.joint == 0 && !JointPair{}.source && !EventHandler{});
  CHECK(Strided<glm::vec3>{}.first == nullptr && Strided<glm::vec3>{}.count == 0 &&
        Strided<glm::vec3>{}.stride == 12);
  CHECK(SkinOutput{}.quality == Normals::kExact && SkinInput{}.positions.empty());
  CHECK(DualQuaternion{}.real.w == 1 && DualQuaternion{}.dual.w == 0 &&
        at(DualQuaternion{}.scale, {1, 1, 1}));
  CHECK(MorphTarget{}.peak == 1 && Material{}.base_color.w == 1 && !Material{}.texture &&
        Texture{}.width == 0);

  // What the library returns can also be written by name.
  CHECK(Event{.seconds = 1, .name = "a"}.name == "a");
  CHECK(RootKey{.seconds = 1, .translation = {1, 2, 3}, .yaw = 2}.yaw == 2);
  CHECK(Bounds{.min = {0, 0, 0}, .max = {1, 2, 3}}.max.y == 2);
  CHECK(Mask{.name = "a", .weights = {}}.weights.empty());
  CHECK(Influences{.entries = {}, .weights = {}}.entries.empty());
  CHECK(Texture{.name = "a", .width = 1, .height = 2, .rgba = {}}.height == 2);
  CHECK(Material{.name = "a", .base_color = {1, 1, 1, 1}, .texture = 3}.texture == 3);
  CHECK(MorphTarget{
            .channel = 1, .peak = 2, .vertices = {}, .position_offsets = {}, .normal_offsets = {}}
            .peak == 2);
  CHECK(DualQuaternion{.real = {0, 0, 0, 1}, .dual = {1, 0, 0, 0}, .scale = {1, 1, 1, 0}}.dual.x ==
        1);
}

void maths() {
  const Transform transform{.translation = {1, 2, 3},
                            .rotation = glm::angleAxis(float(kPi / 2), glm::vec3{0, 0, 1}),
                            .scale = {2, 3, 4}};
  const Matrix3x4 matrix = to_matrix(transform);
  CHECK(at(transform_point(matrix, {1, 1, 1}), {-2, 4, 7}) &&
        at(transform_vector(matrix, {1, 1, 1}), {-3, 2, 4}));
  CHECK(near(matrix.rows[0][1], -3) && near(matrix.rows[1][0], 2) && near(matrix.rows[2][3], 3));
  CHECK(at(transform_point(inverse(matrix), {-2, 4, 7}), {1, 1, 1}));
  const Matrix3x4 shift{.rows = {{{1, 0, 0, 1}, {0, 1, 0, 0}, {0, 0, 1, 0}}}};
  CHECK(at((matrix * shift).translation(), {1, 4, 3}) &&
        at((shift * matrix).translation(), {2, 2, 3}));
  const glm::mat4 full = to_mat4(matrix);
  CHECK(at(full[3], {1, 2, 3}) && full[3][3] == 1 && at(full[0], {0, 2, 0}));
  const Transform back = to_transform(matrix);
  CHECK(at(back.translation, {1, 2, 3}) && turns(back.rotation, kZ, kPi / 2) &&
        at(back.scale, {2, 3, 4}));
  CHECK(at(to_transform(to_matrix({.scale = {1, -1, 1}})).scale, {-1, 1, 1}));
  CHECK(at(inverse(to_matrix({.translation = {1, 2, 3}, .scale = {0, 0, 0}})).translation(),
           {-1, -2, -3}));
}

void opening(const std::vector<std::byte>& bytes, const std::string& folder) {
  const auto fails = [](std::span<const std::byte> data, ErrorCode code, OpenOptions options = {}) {
    const Result<Asset> result = Asset::open(data, options);
    return !result && result.error().code() == code && *result.error().message() != 0;
  };
  const auto changed = [&](std::size_t index) {
    auto copy = bytes;
    copy[index] ^= std::byte{0x40};
    return copy;
  };
  CHECK(fails(changed(0), ErrorCode::kNotABlob));
  CHECK(fails(changed(6), ErrorCode::kNewerVersion));
  const auto damaged = changed(8);
  CHECK(fails(damaged, ErrorCode::kBadChecksum) &&
        Asset::open(damaged, {.verify_checksum = false}));
  CHECK(fails(changed(39), ErrorCode::kCorrupt, {.verify_checksum = false}));
  CHECK(fails(std::span{bytes}.first(bytes.size() / 2), ErrorCode::kTruncated));
  auto shifted = bytes;
  shifted.insert(shifted.begin(), std::byte{});
  CHECK(fails(std::span{shifted}.subspan(1), ErrorCode::kMisaligned));
  const Result<int> good{7}, bad{Error{ErrorCode::kCorrupt, "why"}};
  CHECK(good && *good == 7 && *Result<int>{8} == 8 && !bad &&
        std::string_view{bad.error().message()} == "why");

  const auto nod = read_file(folder + "/nod.tendon"), ogre = read_file(folder + "/ogre.tendon");
  const Skeleton other = Asset::open(ogre)->skeleton();
  CHECK(fails(nod, ErrorCode::kWrongSkeleton, {.skeleton = other}));
  CHECK(!Asset::open(nod)->skeleton());
  const Asset extra = *Asset::open(nod, {.skeleton = bones, .verify_checksum = true});
  CHECK(extra.skeleton() == bones && !extra.skin() && extra.clip_count() == 1 &&
        !Animator::of(extra));
  CHECK(extra.clip(0).fits(bones) && !extra.clip(0).fits(other) && other.hash() != bones.hash());
  CHECK(turns(sample_joint(extra.clip(0), 0.5F, bones, id("Head")).rotation, kX, kPi / 6, 5e-3));

  const auto copy = bytes;  // Another blob with the same skeleton shares its poses.
  const Asset twin = *Asset::open(copy);
  Pose pose{twin.skeleton()};
  sample(clip("slide"), 0.5F, pose);
  CHECK(twin != hero && twin.skeleton().hash() == bones.hash() && near(slid(pose), 0.5));

  const auto tree = read_file(folder + "/tree.tendon");
  CHECK(Asset::open(tree)->skeleton().up() == UpAxis::kZ &&
        Asset::open(tree)->metres_per_unit() == 0);
  CHECK(Asset::open(tree)->mesh(0).colors().empty() &&
        Asset::open(tree)->mesh(0).extra_influences().entries.empty());
}

void contents() {
  CHECK(hero.metres_per_unit() == 1 && bones.up() == UpAxis::kY && bones.joint_count() == 20);
  CHECK(!bones.find_joint("Tail") && bones.joint_name(id("Head")) == "Head" &&
        bones.joint_name(id("Head")).data()[4] == 0);
  CHECK(!bones.parent(id("Hips")) && bones.parent(id("Head")) == id("Neck") &&
        id("Neck") < id("Head"));
  CHECK(at(bones.rest(id("LeftArm")).translation, {0.2, 0.25, 0}));
  CHECK(bones.source_index(id("Hips")) == 0 && bones.source_index(id("Head")) == 3);
  CHECK(bones.channel_count() == 1 && bones.find_channel("smile") == 0U &&
        !bones.find_channel("frown"));
  CHECK(bones.channel_name(0) == "smile" && bones.channel_rest(0) == 0);

  CHECK(hero.clip_count() == 10 && hero.clip(1) == clip("walk") && !hero.find_clip("spare"));
  const Clip walk = clip("walk");
  CHECK(walk.name() == "walk" && near(walk.duration(), 1) && near(walk.frame_interval(), 0.05));
  CHECK(clip("open").wrap() == Wrap::kLoopOpen && clip("bounce").wrap() == Wrap::kPingPong);
  CHECK(!walk.is_additive() && clip("lean").is_additive());
  CHECK(walk.size_in_bytes() > 0 && walk.max_error() >= 0 && walk.max_error() <= 1e-5F);
  CHECK(walk.event_count() == 2 && walk.event(1).name == "step" &&
        near(walk.event(1).seconds, 0.75));
  CHECK(walk.marker_count() == 2 && walk.marker(1).name == "right" &&
        near(walk.marker(1).seconds, 0.6));
  const RootKey last = clip("turn").root_keys().back();
  CHECK(near(last.seconds, 1) && at(last.translation, kZ) && near(last.yaw, kPi / 2) &&
        clip("wave").root_keys().empty());
  const Curve smile = clip("wave").find_curve(0).value();
  CHECK(smile && smile == *clip("wave").find_curve(0) && near(smile.evaluate(0.3F), 0.3) &&
        !walk.find_curve(0));

  CHECK(hero.mask_count() == 2 && hero.mask(0).name == "arm" && !hero.find_mask("leg"));
  const Mask upper = hero.find_mask("upper").value();
  CHECK(upper.weights[id("Hips")] == 0 && upper.weights[id("LeftHand")] == 0.5F &&
        upper.weights[id("Head")] == 1);

  const Texture texture = hero.texture(0);
  CHECK(hero.texture_count() == 1 && !texture.name.empty() && texture.width == 2 &&
        texture.height == 2);
  CHECK(std::ranges::equal(
      texture.rgba, std::array{255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 10, 20, 30, 40}));

  const Mesh mesh = hero.mesh(0);
  const Material material = mesh.material();
  CHECK(hero.mesh_count() == 1 && mesh.name() == "Body" && mesh.vertex_count() == 4 &&
        mesh.indices().size() == 6);
  CHECK(material.name == "cloth" && at(material.base_color, {0.5, 0.25, 1}) &&
        material.texture == 0U);
  const std::size_t five = corner(mesh, 1, 1);
  CHECK(at(mesh.positions()[five], {0, 1.35, 0}) && at(mesh.normals()[five], kZ) &&
        at(mesh.tangents()[five], kX));
  CHECK(mesh.tangents()[five].w == 1 && mesh.colors()[five] == glm::u8vec4{0, 0, 255, 255});
  const auto vertex = [&](int index) { return mesh.positions()[mesh.indices()[index]]; };
  CHECK(glm::cross(vertex(1) - vertex(0), vertex(2) - vertex(0)).z > 0);
  const Influences first = mesh.influences(), rest = mesh.extra_influences();
  const glm::u16vec4 weights = first.weights[five];
  CHECK(near(weights.x / 65535.0, 0.4) &&
        weights.x + weights.y + weights.z + weights.w + rest.weights[five].x == 65535);
  const Skin skin = hero.skin();
  CHECK(skin.joint(first.entries[five].x) == id("Hips") &&
        skin.joint(rest.entries[five].x) == id("RightArm"));
  CHECK(skin.palette_size() >= 7 &&
        at(skin.joint_from_mesh(first.entries[five].x).translation(), {0, -1, 0}));
  const MorphTarget morph = mesh.morph(0);
  CHECK(mesh.morph_count() == 1 && morph.channel == 0 && morph.peak == 1 &&
        morph.vertices.size() == 1);
  CHECK(morph.vertices[0] == corner(mesh, 1, 0) && at(morph.position_offsets[0], {0, 0, 0.2}) &&
        at(morph.normal_offsets[0], {0, 1, -1}));
}

void sampling(const std::string& folder) {
  Pose pose{bones};
  CHECK(pose.skeleton() == bones && at(place(pose, "LeftHand"), {0.8, 1.45, 0}) &&
        pose.active_joints() >= 20);
  const Clip slide = clip("slide"), wave = clip("wave");
  const auto shown = [&](float seconds, Wrap wrap) {
    sample(slide, seconds, pose, wrap);
    return slid(pose);
  };
  CHECK(near(shown(0.33F, Wrap::kClamp), 0.33) && near(shown(7, Wrap::kClamp), 1) &&
        near(shown(-7, Wrap::kClamp), 0));
  CHECK(near(shown(7.25F, Wrap::kLoop), 0.25) && near(shown(-0.25F, Wrap::kLoop), 0.75));
  CHECK(near(shown(1.025F, Wrap::kLoopOpen), 0.5) && near(shown(1.3F, Wrap::kLoopOpen), 0.25));
  CHECK(near(shown(1.25F, Wrap::kPingPong), 0.75) && near(shown(2.25F, Wrap::kPingPong), 0.25));
  CHECK(near(slid(posed("bounce", 0.75F)), 1));  // The default is to clamp, whatever the clip says.
  CHECK(near(clip_time(slide, 1e9 + 0.25, Wrap::kLoop), 0.25) &&
        near(clip_time(slide, -0.25, Wrap::kPingPong), 0.25));

  const V hand{-0.5 - 0.3 * std::cos(0.5), 1.45 - 0.3 * std::sin(0.5), 0};
  sample(wave, 0.5F, pose);
  CHECK(at(place(pose, "RightHand"), hand) && near(std::as_const(pose).channels()[0], 0.5) &&
        near(slid(pose), 0));
  std::vector<Matrix3x4> model(bones.joint_count());
  to_model_space(pose, model);
  CHECK(at(model[id("RightHand")].translation(), hand));
  CHECK(at(sample_chain(wave, 0.5F, bones, id("RightHand")).translation(), hand));
  CHECK(at(sample_chain(wave, 3.5F, bones, id("RightHand"), Wrap::kLoop).translation(), hand));
  CHECK(turns(sample_joint(wave, 3.5F, bones, id("RightForeArm")).rotation, kZ, 1));
  CHECK(turns(sample_joint(wave, 3.5F, bones, id("RightForeArm"), Wrap::kLoop).rotation, kZ, 0.5));
  std::array channels{9.0F};
  sample_channels(slide, 0.5F, channels);
  CHECK(channels[0] == 9);
  sample_channels(wave, 1.25F, channels, Wrap::kLoop);
  CHECK(near(channels[0], 0.25));
  CHECK(at(place(posed("wave_left", 0.5F), "LeftHand"), {-hand.x, hand.y, 0}));

  pose.set_local(id("Head"), {.translation = {4, 0, 0}});
  pose.channels()[0] = 3;
  const Pose copy = pose;
  pose.reset();
  CHECK(slid(copy) == 4 && copy.channels()[0] == 3 && slid(pose) == 0 && pose.channels()[0] == 0);

  pose.set_local(19, {.translation = {4, 0, 0}});
  pose.set_active_joints(3);
  CHECK(pose.active_joints() == 16 && pose.local(19).translation == bones.rest(19).translation);

  // Flat tangents give 8 (3u^2 - 2u^3), and then the curve cycles with an offset.
  const auto bytes = read_file(folder + "/lamp.tendon");
  const Asset lamp = *Asset::open(bytes);
  const Curve glow =
      lamp.clip(0).find_curve(lamp.skeleton().find_channel("lamp.glow").value()).value();
  CHECK(near(glow.evaluate(0.25F), 1.25) && near(glow.evaluate(2.25F), 17.25) &&
        near(glow.evaluate(-1), 0));
}

void blending() {
  const Pose rest{bones}, slide = posed("slide", 1), wave = posed("wave", 1),
                          lean = posed("lean", 1);
  Pose out{bones};
  blend(rest, slide, 0.25F, out);
  CHECK(near(slid(out), 0.25));
  blend(rest, slide, 9, out);
  CHECK(near(slid(out), 1));
  blend(out, wave, 0.5F, out);
  CHECK(near(slid(out), 0.5) && turns(out.local(id("RightForeArm")).rotation, kZ, 0.5) &&
        near(out.channels()[0], 0.5));
  blend(std::array{WeightedPose{.pose = &rest}, WeightedPose{.pose = &slide, .weight = 3}}, out);
  CHECK(near(slid(out), 0.75));
  blend(std::array{WeightedPose{&slide, 0}}, out);
  CHECK(near(slid(out), 0));

  std::vector<float> mask(bones.joint_count());
  fill_mask(bones, id("RightArm"), 0.5F, mask);
  CHECK(mask[id("RightHand")] == 0.5F && std::ranges::count(mask, 0.5F) == 5);
  overlay(slide, wave, 1, mask, out);
  CHECK(near(slid(out), 1) && turns(out.local(id("RightForeArm")).rotation, kZ, 0.5) &&
        out.channels()[0] == 0);
  overlay(slide, wave, 1, hero.find_mask("arm")->weights, out);
  CHECK(near(slid(out), 1) && turns(out.local(id("RightForeArm")).rotation, kZ, 1) &&
        near(out.channels()[0], 0.5));
  overlay(slide, wave, 1, {}, out);
  CHECK(near(slid(out), 0) && near(out.channels()[0], 1));

  // base * difference: the spine, turned a quarter about Y, leans about its own X, towards +X.
  Pose base{bones};
  base.set_local(id("Spine"),
                 {{0, 0.2F, 0}, glm::angleAxis(float(kPi / 2), glm::vec3{0, 1, 0}), {2, 2, 2}});
  add(base, lean, 1, {}, out);
  CHECK(at(place(out, "Neck"), {0.9 * std::sin(0.5), 1.3 + 0.9 * std::cos(0.5), 0}));
  add(out, lean, -1, {}, out);
  CHECK(at(place(out, "Neck"), {0, 1.8, 0}));
  add(rest, lean, 1, hero.find_mask("upper")->weights, out);
  CHECK(turns(out.local(id("Spine")).rotation, kX, 0.25) &&
        near(out.local(id("Spine")).translation.y, 0.25));
}

int heard = 0;
void hear(const Event&) { ++heard; }

void playing() {
  const auto times = [](const Step& step) {
    std::vector<long> found;
    for_each_event(step,
                   [&](const Event& event) { found.push_back(std::lround(event.seconds * 100)); });
    return found;
  };
  using Times = std::vector<long>;
  const Clip walk = clip("walk");
  CHECK(times({.clip = walk, .from = 0.25, .to = 0.75}) == Times{25});
  CHECK(times({walk, 0.5, 2.5}) == Times{75, 25, 75, 25} &&
        times({walk, 0.5, -0.5}) == Times{25, 75});
  CHECK(times({.clip = walk, .from = 0, .to = 2, .wrap = Wrap::kPingPong}) ==
        Times{25, 75, 75, 25});
  CHECK(times({walk, 0, 9, Wrap::kClamp}) == Times{25, 75});
  for_each_event({walk, 0, 3}, hear);
  const EventHandler handler{hear};
  handler(Event{});
  CHECK(handler && heard == 7);

  Playback playback{.clip = clip("wave"), .wrap = Wrap::kClamp, .speed = 2, .elapsed = 0};
  const Step step = playback.advance(0.25F);
  Pose pose{bones};
  sample(playback, pose);
  CHECK(step.clip == playback.clip && step.from == 0 && step.to == 0.5 && playback.elapsed == 0.5);
  CHECK(times(step) == Times{0} && !playback.is_finished() && near(pose.channels()[0], 0.5));
  CHECK(times(playback.advance(1)) == Times{100} && playback.is_finished() &&
        times(playback.advance(1)).empty());

  CHECK(at(root_motion({walk, 0.5, 3}).translation, {0, 0, 2.5}) &&
        at(root_motion({walk, 0, -1.5}).translation, {0, 0, -1.5}));
  CHECK(at(root_motion({walk, 0, 2, Wrap::kPingPong}).translation, {}) &&
        at(place(posed("walk", 0.5F), "Hips"), kY));
  // Each cycle goes a metre and turns left, so four go round a square.
  const RootMotion two = root_motion({clip("turn"), 0, 2}),
                   four = root_motion({clip("turn"), 0, 4});
  CHECK(at(two.translation, {1, 0, 1}) && near(two.yaw, kPi) && at(four.translation, {}) &&
        near(four.yaw, 2 * kPi));
  const RootMotion move{.translation = {0, 0, 1}, .yaw = float(kPi / 2)};
  const Transform there = tendon::apply(move, tendon::apply(move, {}, UpAxis::kY), UpAxis::kY);
  CHECK(at(there.translation, {1, 0, 1}) && turns(there.rotation, kY, kPi));
  CHECK(turns(tendon::apply(move, {}, UpAxis::kZ).rotation, kZ, kPi / 2));
}

void blend_spaces() {
  std::array clips{
      WeightedClip{.clip = clip("walk"), .seconds = 0, .weight = 1, .wrap = Wrap::kLoop},
      WeightedClip{clip("run")}};
  set_weights(clips, std::array{1.0F, 4.0F}, 1.75F);
  CHECK(near(clips[0].weight, 0.75) && near(clips[1].weight, 0.25));
  set_weights(clips, std::array{1.0F, 4.0F}, -5);
  CHECK(near(clips[0].weight, 1) && near(advance_phase(clips, 2.5, -1), 1.5));
  const std::array plane{glm::vec2{0, 0}, glm::vec2{2, 2}};
  set_weights(clips, plane, glm::vec2{2, 2});
  CHECK(near(clips[1].weight, 1) && near(advance_phase(clips, 0, 1), 2));
  set_weights(clips, plane, glm::vec2{2, 0});
  CHECK(near(clips[0].weight, 0.5) && near(clips[1].weight, 0.5));
  CHECK(at(root_motion(clips, 0, 2).translation, {0, 0, 3}));
  const Step step = step_between(clips, 1, 1, 3);
  CHECK(step.clip == clip("run") && near(step.to - step.from, 1));

  // Wherever the walk is at its "right" marker, the run is at its own.
  double low = 0, high = 0.99;
  for (int i = 0; i < 30; ++i) {
    set_phase(clips, (low + high) / 2);
    (clips[0].seconds < 0.6F ? low : high) = (low + high) / 2;
  }
  CHECK(near(clips[0].seconds, 0.6) && near(clips[1].seconds, 0.25));
  Pose pose{bones};
  Scratch scratch{bones};
  sample(clips, pose, scratch);
  CHECK(turns(pose.local(id("LeftUpLeg")).rotation, kX, (0.32 + 0.8) / 2));
}

void inertialization() {
  const Pose from = posed("slide", 0.5F), before = posed("slide", 0.4F), rest{bones};
  Inertializer inertializer{bones};
  CHECK(!inertializer.is_active());
  inertializer.start(MovingPose{.now = from, .earlier = before}, {rest, rest}, 0.1F, 1);
  const auto after = [&](float seconds) {
    Pose pose{bones};
    inertializer.advance(seconds);
    inertializer.apply(pose);
    return slid(pose);
  };
  CHECK(inertializer.is_active() && near(after(0), 0.5));
  CHECK(near(after(0.005F), 0.505, 1e-3));  // It goes on at a metre a second.
  CHECK(near(after(0.99F), 0) && inertializer.is_active());
  CHECK(after(0.01F) == 0 && !inertializer.is_active());
}

void inverse_kinematics() {
  const Limb arm{.root = id("LeftArm"), .middle = id("LeftForeArm"), .end = id("LeftHand")};
  Pose pose{bones};
  // Two bones of 0.3 that reach 0.3 make an equilateral triangle.
  CHECK(solve(TwoBoneIk{.limb = arm,
                        .target = {0.5F, 1.45F, 0},
                        .pole = glm::vec3{0.35F, 1.45F, -1},
                        .softness = 0,
                        .weight = 1},
              pose));
  CHECK(at(place(pose, "LeftHand"), {0.5, 1.45, 0}) &&
        at(place(pose, "LeftForeArm"), {0.35, 1.45, -0.15 * std::sqrt(3)}));
  CHECK(!solve({.limb = arm, .target = {0.2F, 9, 0}}, pose) &&
        at(place(pose, "LeftHand"), {0.2, 2.05, 0}));
  solve({.limb = arm, .target = {0, 0, 0}, .weight = 0}, pose);
  CHECK(at(place(pose, "LeftHand"), {0.2, 2.05, 0}));
  CHECK(!solve({.limb = arm, .target = {0.8F, 1.45F, 0}, .softness = 0.5F}, pose) &&
        place(pose, "LeftHand").x < 0.79F);

  pose.reset();
  std::array chain{AimLink{.joint = id("Head"), .share = 1, .max_angle = 3}};
  CHECK(solve(AimIk{.chain = chain,
                    .target = {5, 1.6F, 5},
                    .forward = {0, 0, 1},
                    .offset = {0, 0, 0.1F},
                    .weight = 1},
              pose));
  CHECK(turns(pose.local(id("Head")).rotation, kY, kPi / 4));
  pose.reset();
  chain[0].max_angle = 0.25F;
  CHECK(!solve({.chain = chain, .target = {5, 1.6F, 5}}, pose) &&
        turns(pose.local(id("Head")).rotation, kY, 0.25));

  pose.reset();
  const std::array feet{Foot{.leg = {id("LeftUpLeg"), id("LeftLeg"), id("LeftFoot")},
                             .ground_height = 0.2F,
                             .ground_normal = glm::vec3{0, 1, 0},
                             .pole = glm::vec3{0.1F, 0.5F, 1}},
                        Foot{{id("RightUpLeg"), id("RightLeg"), id("RightFoot")}, -0.1F}};
  CHECK(solve(FootIk{.pelvis = id("Hips"), .feet = feet, .weight = 1}, pose));
  CHECK(at(place(pose, "Hips"), {0, 0.9, 0}) && at(place(pose, "RightFoot"), {-0.1, 0, 0}));
  CHECK(at(place(pose, "LeftFoot"), {0.1, 0.3, 0}) &&
        at(place(pose, "LeftLeg"), {0.1, 0.6, std::sqrt(0.45 * 0.45 - 0.09)}));

  const Attachment sword =
      attach(Pose{bones}, id("RightHand"), to_matrix({.translation = {-1, 1.45F, 0}}));
  CHECK(sword.joint == id("RightHand") && at(sword.joint_from_item.translation(), {-0.2, 0, 0}));
  CHECK(at(model_from_item(posed("wave", 1), Attachment{.joint = sword.joint,
                                                        .joint_from_item = sword.joint_from_item})
               .translation(),
           {-0.5 - 0.5 * std::cos(1), 1.45 - 0.5 * std::sin(1), 0}));
}

void skinning() {
  const Mesh mesh = hero.mesh(0);
  const Skin skin = hero.skin();
  const Pose pose = posed("wave", 1);
  const std::size_t tip = corner(mesh, 0, 0), elbow = corner(mesh, 0, 1), top = corner(mesh, 1, 0);
  const double c = std::cos(1), s = std::sin(1);
  std::vector<Matrix3x4> palette(skin.palette_size());
  build_palette(pose, skin, palette);

  struct Vertex {
    glm::vec3 position, normal;
    glm::vec4 tangent;
    int mine = 7;
  };
  std::vector<Vertex> vertices(4);
  skin_vertices(mesh, palette,
                {.positions = strided(vertices, &Vertex::position),
                 .normals = strided(vertices, &Vertex::normal),
                 .tangents = strided(vertices, &Vertex::tangent),
                 .quality = Normals::kExact});
  CHECK(at(vertices[tip].position, {-0.5 - 0.2 * c, 1.45 - 0.2 * s, 0}) && vertices[tip].mine == 7);
  CHECK(at(vertices[tip].normal, kZ) && at(vertices[tip].tangent, {c, s, 0}) &&
        vertices[tip].tangent.w == 1);
  CHECK(at(vertices[elbow].position, {-0.5 + 0.05 * s, 1.4 - 0.05 * c, 0}));
  const Bounds box = palette_bounds(skin, palette);
  CHECK(box.min.x <= -0.5 - 0.2 * c + 1e-4 && box.max.z >= 0.1999 && box.max.y >= 1.6999 &&
        box.max.y < 2.5 && box.min.y > 0.5);

  std::vector<glm::vec3> positions(4), normals(4);
  std::vector<DualQuaternion> duals(palette.size());
  to_dual_quaternions(palette, duals);
  skin_vertices(mesh, duals,
                {Strided<glm::vec3>{.first = positions.data(), .count = 4, .stride = 12}});
  CHECK(at(positions[elbow], {-0.5 + 0.1 * std::sin(0.5), 1.45 - 0.1 * std::cos(0.5), 0}));

  CHECK(near(morph_weight(mesh, 0, pose.channels()), 1));
  apply_morphs(mesh, std::array{0.5F}, positions, {});
  CHECK(at(positions[top], {0, 1.7, 0.1}));
  apply_morphs(mesh, pose.channels(), positions, normals);
  std::vector<glm::vec3> skinned(4);
  skin_vertices(mesh, duals, {strided(skinned)}, {.positions = positions});
  CHECK(at(skinned[top], {0, 1.7, 0.2}));
  build_palette(pose, skin, palette, to_matrix({.translation = {10, 0, 0}, .scale = {2, 2, 2}}));
  skin_vertices(mesh, palette, {strided(positions), strided(normals)},
                SkinInput{.positions = positions, .normals = normals});
  CHECK(at(positions[top], {10, 3.4, 0.4}) && at(normals[top], kY));
  skin_vertices(mesh, palette, {.normals = strided(normals), .quality = Normals::kFast});
  CHECK(at(normals[tip], {0, 0, 2}));

  const std::array mix{WeightedClip{clip("slide"), 1, 1}, WeightedClip{clip("idle"), 0, 3}};
  const std::array leaning{WeightedClip{clip("idle")}, WeightedClip{clip("lean"), 1}};
  const std::array crowd{Character{},
                         Character{.clips = mix,
                                   .active_joints = 20,
                                   .world_from_model = to_matrix({.translation = {0, 0, 5}})},
                         Character{leaning}};
  std::vector<Matrix3x4> palettes(3 * palette.size(), to_matrix({.translation = {9, 9, 9}}));
  Scratch scratch{bones};
  animate_crowd(crowd, 1, 3, skin, palettes, scratch);
  const std::size_t head = mesh.influences().entries[top].x;
  CHECK(at(palettes[head].translation(), {9, 9, 9}) &&
        at(palettes[palette.size() + head].translation(), {0.25, 0, 5}));
  CHECK(at(transform_point(palettes[2 * palette.size() + head], {0, 1.7F, 0}),
           {0, 1.3 + 0.75 * std::cos(0.5), 0.75 * std::sin(0.5)}));
}

void animator() {
  const Animator animator = Animator::of(hero).value();
  CHECK(animator.asset() == hero && animator.parameter_count() == 6 &&
        !animator.find_parameter("no"));
  const ParameterId speed = *animator.find_parameter("speed"), go = *animator.find_parameter("go");
  CHECK(animator.parameter_name(speed) == "speed" && animator.layer_count() == 3 &&
        animator.layer_name(1) == "gesture");
  CHECK(animator.state_count(0) == 5 && animator.state_name(0, 1) == "move" &&
        animator.find_state(0, "slide") == 2U && !animator.find_state(1, "move"));

  AnimatorState state{animator};
  Scratch scratch{bones};
  Pose pose{bones};
  const auto show = [&](const AnimatorState& shown) {
    sample(shown, pose, scratch);
    return slid(pose);
  };
  CHECK(state.animator() == animator && state.current_state(0) == 0 && state.phase(0) == 0 &&
        state.get(*animator.find_parameter("y")) == 0.25F);
  state.set(speed, 1);
  state.advance(0.5F, scratch);
  const double phase = state.phase(0);
  int steps = 0;
  const RootMotion moved =
      state.advance(2, scratch, [&](const Event& event) { steps += event.name == "step"; });
  CHECK(state.current_state(0) == 1 && near(state.phase(0), phase + 2) && steps == 4 &&
        at(moved.translation, {0, 0, 2}));

  const AnimatorState copy = state;
  const std::vector<std::byte> saved(state.bytes().begin(), state.bytes().end());
  state.set(speed, 0);
  state.set(go, 1);
  state.advance(0.5F, scratch);
  CHECK(state.current_state(0) == 2 && state.get(go) == 0 && near(show(state), 0.5));
  state.advance(0.75F, scratch);
  state.advance(0.1F, scratch);
  CHECK(state.current_state(0) == 0);
  CHECK(!state.restore(std::span{saved}.first(8)) && state.current_state(0) == 0);
  CHECK(state.restore(saved) && state.current_state(0) == 1 && state.phase(0) == copy.phase(0) &&
        state.get(speed) == 1);

  state = AnimatorState{animator};
  state.play(0, *animator.find_state(0, "back"));
  state.advance(0.25F, scratch);
  CHECK(near(show(state), 0.75));
  state = AnimatorState{animator};
  state.play(0, 2, 1);
  state.set(*animator.find_parameter("waving"), 1);
  state.set(*animator.find_parameter("pain"), 1);
  state.advance(0.5F, scratch);
  CHECK(near(show(state), 0.25) && turns(pose.local(id("RightForeArm")).rotation, kZ, 0.5) &&
        near(pose.channels()[0], 0.25));
  CHECK(turns(pose.local(id("Spine")).rotation, kX, 0.125));
}

void retargeting(const std::string& folder) {
  const auto bytes = read_file(folder + "/ogre.tendon");
  const Skeleton ogre =
      Asset::open(bytes)->skeleton();  // The hero at twice the size, with Unreal's names.
  const JointId forearm = ogre.find_joint("lowerarm_r").value();
  const Pose wave = posed("wave", 1);
  Pose big{ogre}, mirrored{bones};
  const Retargeter to_ogre{bones, ogre};
  to_ogre.apply(wave, big);
  CHECK(to_ogre.source_of(forearm) == id("RightForeArm"));
  CHECK(at(place(big, "hand_r"), {-1 - 0.6 * std::cos(1), 2.9 - 0.6 * std::sin(1), 0}));
  const RootMotion stride = to_ogre.apply(RootMotion{{0, 0, 1}, 0.5F});
  CHECK(at(stride.translation, {0, 0, 2}) && near(stride.yaw, 0.5));
  const std::array still{JointPair{.target = forearm, .source = std::nullopt}};
  CHECK(!Retargeter{bones, ogre, still}.source_of(forearm));

  const Retargeter mirror = Retargeter::mirror(bones);
  mirror.apply(wave, mirrored);
  CHECK(at(place(mirrored, "LeftHand"), {0.5 + 0.3 * std::cos(1), 1.45 - 0.3 * std::sin(1), 0}) &&
        near(mirrored.channels()[0], 1));
  const RootMotion flipped = mirror.apply(RootMotion{{1, 0, 2}, 0.5F});
  CHECK(at(flipped.translation, {-1, 0, 2}) && near(flipped.yaw, -0.5));
  CHECK(!Retargeter::mirror(bones, std::array{JointPair{id("Head")}}).source_of(id("Head")));
}

void memory() {
  CountingMemory counter;
  int seen = 0;
  const auto grew = [&] { return std::exchange(seen, counter.allocations) < counter.allocations; };
  Pose pose{bones, &counter};
  CHECK(grew());
  Scratch scratch{bones, &counter};
  CHECK(grew());
  const Inertializer inertializer{bones, &counter};
  CHECK(grew());
  const Retargeter same{bones, bones, {}, &counter};
  CHECK(grew());
  const Retargeter mirror = Retargeter::mirror(bones, {}, &counter);
  CHECK(grew());
  AnimatorState state{*Animator::of(hero), &counter};
  CHECK(grew());

  const AnimatorState start = state;
  Pose other{bones};
  std::pmr::memory_resource* usual = std::pmr::set_default_resource(&counter);
  state.advance(1, scratch);
  sample(state, pose, scratch);
  mirror.apply(pose, other);
  pose = other;
  state = start;
  std::pmr::set_default_resource(usual);
  CHECK(!grew());
}

}  // namespace

int main(int argc, char** argv) {
  const std::string folder = argc > 1 ? argv[1] : ".";
  const auto bytes = read_file(folder + "/hero.tendon");
  const auto opened = Asset::open(bytes);
  CHECK(opened);
  if (!opened) return summary();
  hero = *opened;
  bones = opened->skeleton();

  constants();
  defaults();
  maths();
  opening(bytes, folder);
  contents();
  sampling(folder);
  blending();
  playing();
  blend_spaces();
  inertialization();
  inverse_kinematics();
  skinning();
  animator();
  retargeting(folder);
  memory();
  return summary();
}
