#include "support/exercise.hpp"

#include <algorithm>
#include <cmath>

#include "tendon/tendon.hpp"

namespace tendon::test {
namespace {

class Exercise {
 public:
  explicit Exercise(const Asset& asset)
      : asset_{asset}, pose_{asset.skeleton()}, other_{pose_}, scratch_{asset.skeleton()} {}

  bool run() {
    deform();
    for (std::size_t clip = 0; clip < asset_.clip_count(); ++clip) {
      play(asset_.clip(clip));
      play_decoded(asset_.clip(clip));
    }
    static_cast<void>(asset_.find_clip("a name that makes it read every alias"));
    for (std::size_t mask = 0; mask < asset_.mask_count(); ++mask)
      overlay(pose_, other_, 0.5F, asset_.mask(mask).weights, pose_);
    blend_in_step();
    if (const auto animator = Animator::of(asset_)) animate(AnimatorState{*animator});
    match();
    if (asset_.skeleton().joint_count() > 0) reach();
    deform();
    mirror();
    swing();
    animate_whole(AnimatedCharacter{asset_, {.most_events = 0}});
    read_surfaces();
    return sound_;
  }

  bool match() {
    const std::optional<MotionDatabase> database = MotionDatabase::of(asset_);
    if (!database) return sound_;
    static_cast<void>(database->find_tag("a name that makes it read every tag"));
    MotionMatcher matcher{*database};
    Transform placement;
    for (const float seconds : {0.02F, 0.3F, 0.0F, 1.0F}) {
      matcher.steer({glm::vec3{1, 1, -1} * seconds, {}, glm::vec3{seconds}}, placement);
      const RootMotion motion = matcher.advance(seconds, scratch_, [](const Event&) {});
      look_at(motion);
      placement.translation.x += seconds;
      sample(matcher, pose_);
      look_at(pose_);
      MatchQuery query = matcher.status().query;
      for (const MotionTags tags : {0U, 1U, 6U}) {
        query.filter = {tags, tags >> 2, seconds};
        if (const auto found = database->search(query))
          look_at(glm::vec2{found->seconds, found->cost});
      }
    }
    return sound_;
  }

  bool resume(std::span<const std::byte> saved) {
    const auto read_name = [](const Event& lost) { static_cast<void>(std::string{lost.name}); };
    if (const auto animator = Animator::of(asset_)) {
      AnimatorState state{*animator};
      if (state.restore(saved, read_name)) animate(state);
    }
    AnimatedCharacter character{asset_, {.most_events = 0}};
    if (character.restore(saved, read_name)) animate_whole(character);
    return sound_;
  }

 private:
  template <class Value>
  void look_at(const Value& floats) {
    for (const float value : std::bit_cast<std::array<float, sizeof floats / 4>>(floats))
      sound_ &= !std::isnan(value);
  }
  template <class Value>
  void look_at(const std::vector<Value>& values) {
    for (const Value& value : values) look_at(value);
  }

  void look_at(const Pose& pose) {
    for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint)
      look_at(pose.local(joint));
    for (const float value : pose.channels()) look_at(value);
  }

  void play(const Clip& clip) {
    for (const float part : {-0.3F, 0.0F, 0.31F, 0.99F, 1.0F, 1.01F, 1e20F}) {
      const Wrap wrap = part < 0 ? Wrap::kPingPong : part == 1 ? Wrap::kClamp : Wrap::kLoopOpen;
      sample(clip, part * clip.duration(), other_, wrap);
      if (clip.is_additive_in_model_space()) align_to_model_space(other_, pose_);
      clip.is_additive() ? add(pose_, other_, 1, {}, pose_) : blend(pose_, other_, 0.7F, pose_);
      look_at(root_motion({clip, 0, part * clip.duration(), wrap}));
    }
    for (ChannelId channel = 0; channel < pose_.channels().size(); ++channel) {
      if (const auto curve = clip.find_curve(channel))
        look_at(glm::vec2{curve->evaluate(-1e30F), curve->evaluate(7)});
    }
    if (const std::size_t joints = asset_.skeleton().joint_count(); joints > 0) {
      look_at(sample_chain(clip, 0.2F, asset_.skeleton(), joints - 1));
    }
    deform();
  }

  // What is still takes no room in a blob, so a small one can stand for gigabytes of frames.
  void play_decoded(const Clip& clip) {
    constexpr float kMostFrames = 2000;
    if (clip.duration() > kMostFrames * clip.frame_interval()) return;
    const OwnedClip decoded = decode(clip);
    play(decoded.clip());
    const OwnedClip bound = SkeletonMap{asset_.skeleton(), asset_.skeleton()}.bind(clip);
    play(bound.clip());
  }

  void blend_in_step() {
    std::vector<WeightedClip> clips;
    for (std::size_t clip = 0; clip < asset_.clip_count(); ++clip)
      clips.push_back({asset_.clip(clip), 0, 1, Wrap::kLoop});
    const double phase = advance_phase(clips, 0.3, 0.9F);
    look_at(root_motion(clips, 0.3, phase));
    set_phase(clips, phase);
    sample(clips, other_, scratch_);
    look_at(other_);
  }

  void animate(AnimatorState state) {
    const Animator animator = state.animator();
    for (const float seconds : {0.1F, 0.0F, 3.0F, 0.02F}) {
      if (animator.has_matching()) state.steer({glm::vec3{seconds}}, {});
      look_at(state.advance(seconds, scratch_, [](const Event&) {}));
      sample(state, pose_, scratch_);
      look_at(pose_);
      for (ParameterId id = 0; id < animator.parameter_count(); ++id) state.set(id, seconds - 1);
      if (asset_.clip_count() > 0 && animator.layer_count() > 0)
        state.play_slot(0, {asset_.clip(0), seconds});
      state.for_each_ongoing_event([](const Event&) {});
      sound_ &= AnimatorState{animator}.restore(state.bytes());
    }
  }

  void reach() {
    const Skeleton skeleton = asset_.skeleton();
    const JointId end = skeleton.joint_count() - 1;
    solve(AimIk{std::array{AimLink{end}}, {1, 2, 3}, {0, 0, 1}, {0, 1, 0}}, pose_);
    const auto middle = skeleton.parent(end);
    const auto root = middle ? skeleton.parent(*middle) : std::nullopt;
    if (!root) return;
    const Limb limb{*root, *middle, end};
    solve(TwoBoneIk{limb, {0.1F, 0.2F, 0.3F}, glm::vec3{1}, 0.1F, 0.9F}, pose_);
    solve(TwoBoneIk{.limb = limb, .end_rotation = glm::quat{0, 1, 0, 0}}, pose_);
    const std::array links{ChainLink{*root}, ChainLink{*middle, 1, glm::vec3{1, 0, 0}}};
    solve(ChainIk{.chain = links, .end = end, .target = {1, 0, 0}, .most_passes = 3}, pose_);
    solve(AimIk{.chain = std::array{AimLink{*root, 1, 1, glm::vec3{1}}, AimLink{end}},
                .up = glm::vec3{1}},
          pose_);
    set_model_from_joint(pose_, end, {});
    solve(FootIk{0, std::array{Foot{limb, 0.1F, glm::vec3{0, 1, 1}}}}, pose_);
  }

  void swing() {
    Springs springs{asset_};
    for (const float seconds : {0.0F, 0.02F, 9.0F}) {
      springs.update(seconds, to_matrix({glm::vec3{seconds}}), pose_);
      look_at(pose_);
    }
  }

  void animate_whole(const AnimatedCharacter& start) {
    std::vector characters(3, start);
    FrameScratch scratch{asset_};
    const MisuseHandler earlier = set_misuse_handler([](const char*) {});  // Events are lost.
    for (const float seconds : {0.02F, 0.3F}) {
      AnimatedCharacter& first = characters[0];
      for (std::size_t gaze = 0; gaze < first.gaze_count(); ++gaze)
        first.look_at({1, 2, 3}, 1, gaze);
      for (std::size_t hand = 0; hand < first.hand_count(); ++hand)
        first.reach_for(hand, {{0, 1, 0}});
      animate_characters(characters, 0, characters.size(), {seconds}, scratch,
                         [](const glm::vec3& place, std::size_t) { return Ground{place.x / 8}; });
      look_at(first.pose());
      std::vector<std::byte> saved(first.saved_size());
      first.save(saved);
      sound_ &= characters[1].restore(saved);
    }
    set_misuse_handler(earlier);
  }

  void mirror() {
    const Retargeter retargeter = Retargeter::mirror(asset_.skeleton());
    retargeter.apply(pose_, other_);
    look_at(other_);
    look_at(retargeter.apply(RootMotion{{1, 2, 3}, 1}));
  }

  // Reads all that a renderer would upload.
  void read_surfaces() {
    for (std::size_t index = 0; index < asset_.mesh_count(); ++index) {
      const Mesh mesh = asset_.mesh(index);
      const Material material = mesh.material();
      look_at(material.alpha_cutoff);
      sound_ &= material.alpha_mode <= AlphaMode::kBlend;
      sound_ &= !material.texture || *material.texture < asset_.texture_count();
      look_at(read_attribute(mesh.second_uvs(), mesh));
      read_attribute(mesh.source_vertices(), mesh);
    }
    for (std::size_t index = 0; index < asset_.texture_count(); ++index) {
      const Texture texture = asset_.texture(index);
      const std::vector<std::uint8_t> file(texture.encoded.begin(), texture.encoded.end());
      sound_ &= file.empty()
                    ? texture.rgba.size() == std::size_t{4} * texture.width * texture.height
                    : texture.rgba.empty() && texture.width > 0 && texture.height > 0;
    }
  }

  template <class Value>
  std::vector<Value> read_attribute(std::span<const Value> values, const Mesh& mesh) {
    sound_ &= values.empty() || values.size() == mesh.vertex_count();
    return {values.begin(), values.end()};
  }

  void deform() {
    look_at(pose_);
    if (!asset_.skin()) return;
    std::vector<Matrix3x4> palette(asset_.skin().palette_size());
    Pose coarse = pose_;
    coarse.set_active_joints(0);
    build_palette(coarse, asset_.skin(), palette);
    build_palette(pose_, asset_.skin(), palette);
    std::vector<PosedCharacter> crowd(9, {&pose_});
    crowd[0].pose = &coarse;
    std::vector<Matrix3x4> palettes(crowd.size() * palette.size());
    build_palettes(crowd, asset_.skin(), palettes, scratch_);
    look_at(palettes);
    look_at(palette);
    look_at(palette_bounds(asset_.skin(), palette));
    std::vector<DualQuaternion> duals(palette.size());
    to_dual_quaternions(palette, duals);
    for (std::size_t index = 0; index < asset_.mesh_count(); ++index) {
      skin(asset_.mesh(index), palette);
      skin(asset_.mesh(index), duals);
      std::vector<std::uint32_t> words(gpu_mesh_size(asset_.mesh(index)));
      write_gpu_mesh(asset_.mesh(index), words);
    }
  }

  template <class Entry>
  void skin(const Mesh& mesh, const std::vector<Entry>& palette) {
    std::vector<glm::vec3> positions(mesh.vertex_count());
    std::vector<glm::vec3> normals(mesh.vertex_count());
    std::vector<glm::vec4> tangents(mesh.vertex_count());
    apply_morphs(mesh, pose_.channels(), positions, normals);
    skin_vertices(mesh, palette, {strided(positions), strided(normals), strided(tangents)},
                  {positions, normals});
    look_at(positions);
    look_at(normals);
    look_at(tangents);
  }

  const Asset& asset_;
  Pose pose_;
  Pose other_;
  Scratch scratch_;
  bool sound_ = true;
};

}  // namespace

bool exercise(const Asset& asset) { return !asset.skeleton() || Exercise{asset}.run(); }

bool exercise_save(const Asset& asset, std::span<const std::byte> saved) {
  return Exercise{asset}.resume(saved);
}

bool exercise_matching(const Asset& asset) { return !asset.skeleton() || Exercise{asset}.match(); }

}  // namespace tendon::test
