#include "scene_character.hpp"

#include <cmath>

namespace tendon::godot {
namespace {

// Each layer may leave a state, enter one and end a slot in a frame, beside its clips' events.
constexpr std::size_t kMostEvents = 64;

// Planted feet stay where they are while a figure grows or shrinks, so they start afresh once its
// scale has changed by this share. That leaves a standing person's within a centimetre.
constexpr float kMostGrowth = 0.05F;

Wrap wrap_for(const Clip& clip, int choice) {
  switch (static_cast<WrapChoice>(checked_index(choice, 4, "wrap mode"))) {
    case WrapChoice::kClamp:
      return Wrap::kClamp;
    case WrapChoice::kLoop:
      return clip.wrap() == Wrap::kLoopOpen ? Wrap::kLoopOpen : Wrap::kLoop;
    case WrapChoice::kPingPong:
      return Wrap::kPingPong;
    default:
      return clip.wrap();
  }
}

template <class Number>
Number not_negative(Number value, const std::string& what) {
  if (!(value >= 0 && std::isfinite(value))) throw CallError{what + " must be 0 or more"};
  return value;
}

// A mix is saved as [{clip: [weight, wrap]}, phase, speed, share, is_blend, is_finished].
Variant saved_form(const Mix& mix) {
  const Dictionary clips;
  for (const WeightedClip& clip : mix.clips)
    clips.set(clip.clip.name(), array_of(std::array<Variant, 2>{clip.weight, clip.wrap}));
  return array_of(std::array<Variant, 6>{clips, mix.phase, mix.speed, mix.share, mix.is_blend,
                                         mix.is_finished});
}

Mix restored_mix(const Array& saved, const Asset& asset, std::vector<std::string>& lost) {
  Mix mix{.phase = saved[1].as<double>(),
          .speed = saved[2].as<float>(),
          .share = std::min(not_negative(saved[3].as<float>(), "a share"), 1.0F),
          .is_blend = saved[4].as<bool>(),
          .is_finished = saved[5].as<bool>()};
  if (!std::isfinite(mix.phase + mix.speed)) throw CallError{"the save is damaged"};
  const Dictionary clips = saved[0];
  for (const Variant& name : clips.call("keys").items()) {
    const auto wrap = static_cast<Wrap>(checked_index(clips[name][1].as<int>(), 4, "wrap mode"));
    if (const std::optional<Clip> clip = asset.find_clip(name.as<std::string>())) {
      mix.clips.push_back({*clip, 0, not_negative(clips[name][0].as<float>(), "a weight"), wrap});
    } else {
      lost.push_back(name.as<std::string>());
    }
  }
  return mix;
}

}  // namespace

std::size_t checked_index(std::int64_t index, std::size_t count, const char* kind) {
  if (index >= 0 && static_cast<std::size_t>(index) < count) return index;
  throw CallError{std::string{"there is no "} + kind + " " + std::to_string(index) +
                  (count == 0 ? "; there are none" : "; the last is " + std::to_string(count - 1))};
}

SceneCharacter::SceneCharacter(const Blob& blob)
    : animated_{blob.asset(), {.is_moved_by_game = true, .most_events = kMostEvents}},
      blob_{&blob} {
  if (animated_.has_animator()) animated_.animator().report_states(true);
  read_given_values();
}

void SceneCharacter::read_given_values() {
  if (!animated_.has_animator()) return;
  given_values_.resize(animator().parameter_count());
  for (ParameterId id = 0; id < given_values_.size(); ++id)
    given_values_[id] = animated_.animator().get(id);
}

// There is nothing to fade from before the first frame.
void SceneCharacter::start(Mix mix, float fade) {
  not_negative(fade, "fade");
  player_.start(std::move(mix), has_moved_ ? fade : 0);
}

void SceneCharacter::play(const std::string& clip, float fade, float speed, int wrap) {
  const Clip found = blob_->clip(clip);
  start({.clips = {{.clip = found, .wrap = wrap_for(found, wrap)}}, .speed = speed}, fade);
}

void SceneCharacter::blend(const Dictionary& weights, float fade, float speed, int wrap) {
  Mix mix{.speed = speed, .is_blend = true};
  float total = 0;
  for (const Variant& key : weights.call("keys").items()) {
    const Clip clip = blob_->clip(key.as<std::string>());
    const float weight =
        not_negative(weights[key].as<float>(), "the weight of " + key.as<std::string>());
    mix.clips.push_back({clip, 0, weight, wrap_for(clip, wrap)});
    if (!clip.is_additive()) total += weight;
  }
  if (total <= 0) throw CallError{"a clip that is not additive needs a weight above 0"};
  for (WeightedClip& clip : mix.clips)
    if (!clip.clip.is_additive()) clip.weight /= total;
  start(std::move(mix), fade);
}

void SceneCharacter::stop(float fade) { start({}, fade); }

void SceneCharacter::skip(float seconds) {
  not_negative(seconds, "seconds");
  if (animated_.has_animator()) {
    Scratch scratch{blob_->asset().skeleton()};
    animated_.animator().advance(seconds, scratch);
  }
  player_.advance(seconds, {}, [](const Event&) {});
}

const Animator& SceneCharacter::animator() const {
  if (!animated_.has_animator())
    throw CallError{"the asset has no Animator; add \"animator\" to its description"};
  return animated_.animator().animator();
}

ParameterId SceneCharacter::parameter(const std::string& name) const {
  if (const std::optional<ParameterId> found = animator().find_parameter(name)) return *found;
  fail_to_find("parameter", name, names_of(animator().parameter_count(), [&](ParameterId id) {
                 return animator().parameter_name(id);
               }));
}

std::size_t SceneCharacter::checked_layer(int layer) const {
  return checked_index(layer, animator().layer_count(), "layer");
}

void SceneCharacter::set_parameter(const std::string& name, float value) {
  const ParameterId id = parameter(name);
  animated_.animator().set(id, value);
  given_values_[id] = value;
}

float SceneCharacter::get_parameter(const std::string& name) const {
  const ParameterId id = parameter(name);
  return animated_.animator().get(id);
}

std::string SceneCharacter::get_state(int layer) const {
  const std::size_t index = checked_layer(layer);
  return std::string{animator().state_name(index, animated_.animator().current_state(index))};
}

void SceneCharacter::play_state(const std::string& state, int layer, float fade) {
  const std::size_t index = checked_layer(layer);
  if (const std::optional<std::size_t> found = animator().find_state(index, state))
    return animated_.animator().play(index, *found, not_negative(fade, "fade"));
  fail_to_find("state", state, names_of(animator().state_count(index), [&](std::size_t at) {
                 return animator().state_name(index, at);
               }));
}

void SceneCharacter::play_slot(const std::string& clip, int layer, float fade, float speed,
                               int wrap) {
  const std::size_t index = checked_layer(layer);
  const Clip found = blob_->clip(clip);
  not_negative(fade, "fade");
  animated_.animator().play_slot(index, {.clip = found,
                                         .fade_in = fade,
                                         .fade_out = fade,
                                         .speed = speed,
                                         .wrap = wrap_for(found, wrap)});
}

void SceneCharacter::stop_slot(int layer, float fade) {
  const std::size_t index = checked_layer(layer);
  animated_.animator().stop_slot(index, not_negative(fade, "fade"));
}

void SceneCharacter::steer(glm::vec3 velocity, glm::vec3 facing,
                           const std::vector<std::string>& tags) {
  const std::optional<MotionDatabase> database = MotionDatabase::of(blob_->asset());
  if (!database || !animated_.has_animator() || !animator().has_matching())
    throw CallError{"the asset's Animator needs a state with {\"matching\": true}"};
  Steering steering{.velocity = transform_vector(blob_->world_from_godot(), velocity)};
  if (facing != glm::vec3{0}) steering.facing = transform_vector(blob_->world_from_godot(), facing);
  for (const std::string& tag : tags) {
    const std::optional<MotionTags> found = database->find_tag(tag);
    if (!found) throw CallError{"the asset has no tag \"" + tag + "\""};
    steering.filter.required |= *found;
  }
  steering_ = steering;
}

void SceneCharacter::gaze_at(glm::vec3 target, float weight, int gaze) {
  animated_.look_at(transform_point(blob_->world_from_godot(), target), weight,
                    checked_index(gaze, animated_.gaze_count(), "gaze"));
}

void SceneCharacter::reach_for(int hand, glm::vec3 target, float weight, const Variant& rotation) {
  HandTarget wanted{.position = transform_point(blob_->world_from_godot(), target),
                    .weight = weight};
  if (!rotation.is_null()) {
    const glm::vec4 turn = rotation.as<Quaternion>().xyzw;
    wanted.rotation = glm::conjugate(turn_to_y_up(blob_->asset().skeleton())) *
                      glm::normalize(glm::quat{turn.w, turn.x, turn.y, turn.z});
  }
  animated_.reach_for(checked_index(hand, animated_.hand_count(), "hand"), wanted);
}

void SceneCharacter::set_ground(int foot, glm::vec3 point, glm::vec3 normal) {
  std::optional<Ground> ground;
  if (normal != glm::vec3{0}) {
    ground = {transform_point(blob_->world_from_godot(), point)[blob_->up_index()],
              glm::normalize(transform_vector(blob_->world_from_godot(), normal))};
  }
  animated_.set_ground(checked_index(foot, animated_.foot_count(), "foot"), ground);
}

glm::vec3 SceneCharacter::get_foot_position(int foot) const {
  return transform_point(blob_->godot_from_world(), animated_.foot_position(checked_index(
                                                        foot, animated_.foot_count(), "foot")));
}

Matrix3x4 SceneCharacter::get_joint_transform(const std::string& joint) const {
  const Skeleton skeleton = blob_->asset().skeleton();
  const std::optional<JointId> found = skeleton.find_joint(joint);
  if (!found)
    fail_to_find("joint", joint, names_of(skeleton.joint_count(), [&](JointId id) {
                   return skeleton.joint_name(id);
                 }));
  Transform place = to_transform(blob_->godot_from_world() * to_matrix(animated_.placement()) *
                                 model_from_joint(animated_.pose(), *found));
  place.scale = glm::vec3{1};  // A source in centimetres must not shrink what is attached.
  return to_matrix(place);
}

float SceneCharacter::get_channel(const std::string& channel) const {
  const Skeleton skeleton = blob_->asset().skeleton();
  if (const std::optional<ChannelId> found = skeleton.find_channel(channel))
    return animated_.pose().channels()[*found];
  fail_to_find("channel", channel, names_of(skeleton.channel_count(), [&](ChannelId id) {
                 return skeleton.channel_name(id);
               }));
}

Matrix3x4 SceneCharacter::get_root_motion() const {
  const Transform move = apply(motion_, {}, blob_->asset().skeleton().up());
  return blob_->godot_from_world() * to_matrix(move) * blob_->world_from_godot();
}

Dictionary SceneCharacter::save() const {
  std::vector<std::byte> bytes(animated_.saved_size());
  animated_.save(bytes);
  const Array mixes;
  for (const Mix& mix : player_.mixes()) mixes.call("append", saved_form(mix));
  Dictionary saved;
  saved.set("character", bytes);
  saved.set("mixes", mixes);
  saved.set("fade", player_.fade_seconds());
  return saved;
}

bool SceneCharacter::restore(const Dictionary& saved) {
  if (!try_to_restore(saved)) throw CallError{"the save is damaged, or is of another character"};
  return true;
}

bool SceneCharacter::try_to_restore(const Dictionary& saved) {
  if (saved["character"].is_null()) throw CallError{"this is not what save() gave"};
  std::vector<std::string> lost;
  std::vector<Mix> mixes;
  for (const Variant& mix : Array{saved["mixes"]}.items())
    mixes.push_back(restored_mix(mix, blob_->asset(), lost));
  const auto fade = saved["fade"].as<float>();
  if (!animated_.restore(saved["character"].as<std::vector<std::byte>>(),
                         [&](const Event& loss) { lost.emplace_back(loss.name); }))
    return false;
  player_.restore(std::move(mixes), fade);
  read_given_values();
  is_teleported_ = false;
  scale_at_teleport_ = animated_.placement().scale;
  has_moved_ = true;
  if (!lost.empty())
    log_warning("The asset no longer has " + list_of(lost) + ", which a save names.");
  return true;
}

Matrix3x4 SceneCharacter::transform() const {
  return blob_->godot_from_world() * to_matrix(animated_.placement()) * blob_->world_from_godot();
}

void SceneCharacter::set_transform(const Matrix3x4& transform) {
  place(to_transform(blob_->world_from_godot() * transform * blob_->godot_from_world()));
}

void SceneCharacter::place(const Transform& placement) {
  if (glm::distance(placement.scale, scale_at_teleport_) >
      kMostGrowth * glm::length(scale_at_teleport_))
    is_teleported_ = true;
  animated_.set_placement(placement);
}

void SceneCharacter::before_move() {
  if (std::exchange(is_teleported_, false)) {
    animated_.teleport(Transform{animated_.placement()});
    scale_at_teleport_ = animated_.placement().scale;
  }
  if (steering_) animated_.animator().steer(*steering_, animated_.placement());
}

void SceneCharacter::after_move(float seconds, std::vector<Happening>& happenings) {
  has_moved_ = true;
  motion_ = animated_.root_motion();
  if (player_.follows_animator())
    for (const Event& event : animated_.events()) happenings.push_back({event});
  if (player_.is_active())
    motion_ = player_.advance(seconds, motion_, [&](const Event& event) {
      happenings.push_back({event, true});
    });
}

}  // namespace tendon::godot
