#include "play/play.hpp"

#include <algorithm>
#include <cmath>

#include "panels.hpp"
#include "placement.hpp"

namespace demo {
namespace {

constexpr std::array<KeyHelp, 10> kKeys{{{"W A S D, left stick", "steer"},
                                         {"Shift", "run"},
                                         {"Space, button A", "wave"},
                                         {"E, button X", "point"},
                                         {"J, button B", "jump"},
                                         {"Right stick", "orbit"},
                                         {"Enter", "pause, play on"},
                                         {",  .", "step a frame"},
                                         {"B  M  U  L  I", "the first five switches"},
                                         {"K  O  P  T", "the last four"}}};

struct Switch {
  SDL_Keycode key;
  bool Play::Features::*feature;
  const char* label;
  const char* without;
};
constexpr std::array<Switch, 9> kSwitches{
    {{SDLK_b, &Play::Features::blend_space, "Blend space", "Off, the gait snaps"},
     {SDLK_m, &Play::Features::root_motion, "Root motion",
      "Off, the speed is a guess and feet slide"},
     {SDLK_u, &Play::Features::wave_layer, "Upper-body layer", "Off, the wave is not seen"},
     {SDLK_l, &Play::Features::look_at, "Look at the firefly", "Off, the head follows the clip"},
     {SDLK_i, &Play::Features::foot_ik, "Foot IK", "Off, feet float or sink on slopes"},
     {SDLK_k, &Play::Features::foot_locking, "Foot locking", "Off, planted feet slide in turns"},
     {SDLK_o, &Play::Features::slot, "Slot", "Off, pointing does not interrupt the layer"},
     {SDLK_p, &Play::Features::springs, "Springs", "Off, the plume is stiff"},
     {SDLK_t, &Play::Features::warp, "Warped jump", "Off, the jump falls short of its mark"}}};

constexpr std::size_t kBodyLayer = 0;
constexpr std::size_t kGestureLayer = 1;
constexpr std::array kContacts{"LeftToeBase.contact", "RightToeBase.contact"};

constexpr float kTerrainPeriod = 18;
constexpr int kTerrainCells = 60;
constexpr std::size_t kFootprints = 24;
const glm::vec3 kModelForward{0, -1, 0};

/// The share of a gap that closes in `seconds`, whatever the frame rate.
float ease(float seconds, float time_constant) { return 1 - std::exp(-seconds / time_constant); }

glm::vec3 on_terrain(glm::vec3 point) {
  return {point.x, terrain_height({point.x, point.z}), point.z};
}

tendon::ParameterId parameter_of(const Model& model, std::string_view name) {
  return tendon::Animator::of(model.asset()).value().find_parameter(name).value();
}

}  // namespace

float terrain_height(glm::vec2 place) {
  const glm::vec2 p = place * kTurn / kTerrainPeriod;
  return 0.42F * std::sin(p.x + 0.7F) * std::sin(2 * p.y - 1.2F) + 0.2F * std::sin(3 * p.x - p.y) +
         0.075F * std::sin(2 * p.x + 5 * p.y);
}

bool Play::suits(const Model& model) {
  const tendon::Asset& asset = model.asset();
  const tendon::Skeleton skeleton = asset.skeleton();
  const std::optional<tendon::Animator> animator = tendon::Animator::of(asset);
  const std::optional<tendon::Clip> jump = asset.find_clip("jump");
  return animator && animator->layer_count() > kGestureLayer && animator->find_parameter("pace") &&
         animator->find_parameter("wave") && animator->find_parameter("wave_weight") &&
         asset.find_clip("point") && jump && jump->event_count() > 0 &&
         skeleton.up() == tendon::UpAxis::kZ && skeleton.find_joint("LeftFoot") &&
         skeleton.find_joint("RightFoot") && skeleton.find_channel(kContacts[0]) &&
         skeleton.find_channel(kContacts[1]);
}

Play::Play(const std::shared_ptr<const Model>& model)
    : AnimatorMode{model, true, y_up_from(model->asset().skeleton().up())},
      skeleton_{model->asset().skeleton()},
      character_{session.character()},
      pace_id_{parameter_of(*model, "pace")},
      wave_id_{parameter_of(*model, "wave")},
      wave_weight_id_{parameter_of(*model, "wave_weight")},
      ground_{terrain_height, kTerrainPeriod, kTerrainCells} {
  camera = {.target = on_terrain({0, 0, 0}) + glm::vec3{0, 1, 0}, .yaw = 0.7F, .distance = 5};
  character_.teleport({.translation = {0, 0, terrain_height({0, 0})}});
  session.record();
  games_.add(session.seconds(), game_);
}

void Play::carry_on_from(const AnimatorMode& earlier) {
  AnimatorMode::carry_on_from(earlier);
  const auto* game = dynamic_cast<const Play*>(&earlier);
  if (game == nullptr) return;
  features = game->features;
  pilot_ = game->pilot_;
  if (session.seconds() == game->session.seconds()) games_ = game->games_;
}

tendon::Clip Play::clip(std::string_view name) const {
  return session.model().asset().find_clip(name).value();
}

glm::vec3 Play::landing_place() const {
  return world_from_game() * glm::vec4{game_.jump.target.translation, 1};
}

float Play::facing() const {
  const glm::vec3 ahead = glm::mat3{world_from_model()} * kModelForward;
  return std::atan2(ahead.x, ahead.z);
}

void Play::update(float seconds) {
  game_ = games_.at(session.seconds()).value;
  if (const std::optional<float> step = session.next_step(seconds)) {
    pilot_.tour = game_.tour;
    run_frame(*step);
    game_.tour = pilot_.tour;
    session.record();
    games_.add(session.seconds(), game_);
  }
  move_camera(seconds);
  pose_puppet();
}

// The frame is cut twice: to move the character in the game's own way, and to edit its pose.
void Play::run_frame(float seconds) {
  using enum tendon::FrameStage;
  if (session.chosen(pace_id_)) pilot_.end_tour();
  const Intent intent = pilot_.steer(seconds, camera);
  set_parameters(intent, seconds);
  move(intent, seconds);
  move_firefly(seconds);
  look_at_firefly();
  character_.set_detail({.has_gazes = features.look_at, .has_springs = features.springs});
  character_.animate({.seconds = seconds, .first = kSample, .last = kSample}, session.scratch());
  for (const char* contact : kContacts) {
    if (!features.foot_locking)
      character_.pose().channels()[skeleton_.find_channel(contact).value()] = 0;
  }
  character_.animate({.seconds = seconds, .first = kLockFeet}, session.scratch(),
                     [this](const glm::vec3& place, std::size_t) { return ground_under(place); });
}

// What the user sets in the panel holds until they steer or wave.
void Play::set_parameters(const Intent& intent, float seconds) {
  tendon::AnimatorState& state = character_.animator();
  if (intent.pace > 0) session.release(pace_id_);
  if (intent.wave && !pilot_.touring()) session.release(wave_weight_id_);
  game_.pace =
      session.chosen(pace_id_).value_or(std::lerp(game_.pace, intent.pace, ease(seconds, 0.22F)));
  state.set(pace_id_, features.blend_space ? game_.pace : std::round(game_.pace));
  state.set(wave_weight_id_, features.wave_layer ? session.chosen(wave_weight_id_).value_or(1) : 0);
  if (intent.wave) state.set(wave_id_, 1);
}

void Play::move(const Intent& intent, float seconds) {
  tendon::AnimatorState& state = character_.animator();
  if (intent.point && features.slot) state.play_slot(kGestureLayer, {clip("point")});
  if (intent.jump && !state.slot(kBodyLayer).clip) start_jump();
  tendon::Playback jumping = state.slot(kBodyLayer);
  game_.is_jumping &= jumping.clip == clip("jump");  // The panel can play any clip in that slot.
  session.move(seconds);
  for (const tendon::Event& event : character_.events()) {
    if (event.kind == tendon::EventKind::kInClip && event.name.ends_with("step"))
      leave_footprint(event);
  }
  game_.is_airborne = false;
  state.for_each_ongoing_event(
      [&](const tendon::Event& event) { game_.is_airborne |= event.name == "airborne"; });

  tendon::RootMotion motion = character_.root_motion();
  if (game_.is_jumping) {
    if (features.warp)
      motion = tendon::warp(game_.jump, jumping.advance(seconds), motion, character_.placement());
  } else {
    if (!features.root_motion)
      motion = {.translation = kModelForward * 2.4F * game_.pace * seconds};
    const float wanted = std::atan2(intent.direction.x, intent.direction.y);
    if (intent.pace > 0)
      motion.yaw += std::remainder(wanted - facing(), kTurn) * ease(seconds, 0.16F);
  }
  character_.move(motion);
  if (game_.is_airborne && game_.is_jumping && features.warp) return;
  tendon::Transform grounded = character_.placement();
  grounded.translation.z = on_terrain(position()).y;
  character_.set_placement(grounded);
}

// The mark is further than the clip goes, off to one side, and wherever the ground is there.
void Play::start_jump() {
  const tendon::Clip jump = clip("jump");
  const tendon::Event airborne = jump.event(0);
  const tendon::RootMotion to_mark{kModelForward * 2.3F + glm::vec3{0.5F, 0, 0}, 0.4F};
  game_.jump = {airborne.seconds, airborne.seconds + airborne.duration,
                tendon::apply(to_mark, character_.placement(), skeleton_.up())};
  game_.jump.target.translation.z = on_terrain(landing_place()).y;
  game_.is_jumping = true;
  character_.animator().play_slot(kBodyLayer, {.clip = jump, .fade_in = 0.15F, .fade_out = 0.25F});
}

void Play::leave_footprint(const tendon::Event& event) {
  game_.footprints.push_back(
      on_terrain(joint_position(event.name == "left step" ? "LeftFoot" : "RightFoot")));
  if (game_.footprints.size() > kFootprints) game_.footprints.erase(game_.footprints.begin());
}

std::optional<tendon::Ground> Play::ground_under(const glm::vec3& place) const {
  if (game_.is_airborne || !features.foot_ik) return std::nullopt;
  const glm::mat3 axes{world_from_game()};
  const glm::vec3 ground = on_terrain(axes * place);
  return tendon::Ground{ground.y, normal_at(terrain_height, {ground.x, ground.z}) * axes};
}

void Play::look_at_firefly() {
  // As the firefly falls behind in a sharp turn, the character loses sight of it.
  const glm::vec3 in_model = glm::inverse(world_from_model()) * glm::vec4{game_.firefly, 1};
  character_.look_at(game_.firefly * glm::mat3{world_from_game()},
                     glm::smoothstep(-0.3F, 0.5F, glm::dot(in_model, kModelForward)));
}

void Play::move_firefly(float seconds) {
  const auto bearing = static_cast<float>(facing() + 0.9 * std::sin(0.9 * session.seconds()));
  const auto height = static_cast<float>(1.6 + 0.3 * std::sin(1.4 * session.seconds()));
  const float reach = 0.95F + 0.25F * game_.pace;
  const glm::vec3 wanted =
      position() + glm::vec3{reach * std::sin(bearing), height, reach * std::cos(bearing)};
  game_.firefly = glm::mix(game_.firefly, wanted, ease(seconds, 0.15F));
}

void Play::move_camera(float seconds) {
  camera.target = glm::mix(camera.target, position() + glm::vec3{0, 0.95F, 0}, ease(seconds, 0.1F));
  const float clearance = on_terrain(camera.eye()).y + 0.4F - camera.target.y;
  camera.pitch =
      std::max(camera.pitch, std::asin(std::clamp(clearance / camera.distance, -0.9F, 0.9F)));
}

void Play::draw(Pass pass) {
  props_.clear();
  if (features.look_at) props_.marker(game_.firefly, 0.055F, {0.3F, 1.5F, 2});
  for (const glm::vec3& footprint : game_.footprints)
    props_.marker(footprint, 0.035F, {1, 0.25F, 0.03F});
  if (game_.is_jumping) props_.marker(landing_place(), 0.12F, {0.2F, 1.6F, 0.3F});
  props_.draw(pass);
  if (pass == Pass::kColor) ground_.draw(camera);
  draw_puppet(pass);
}

float Play::horizon() const { return 2 * kTerrainPeriod; }

void Play::handle(const SDL_Event& event) {
  AnimatorMode::handle(event);
  pilot_.handle(event);
  for (const Switch& each : kSwitches) {
    if (pressed_key(event) == each.key) toggle(features.*each.feature);
  }
}

void Play::show_controls() {
  if (pilot_.touring()) ImGui::TextDisabled("On a tour: W A S D take over.");
  AnimatorMode::show_controls();
  if (!section("Features")) return;
  for (const Switch& each : kSwitches) {
    ImGui::Checkbox(each.label, &(features.*each.feature));
    if (ImGui::IsItemHovered()) ImGui::SetTooltip("%s", each.without);
  }
}

std::span<const KeyHelp> Play::keys() const { return kKeys; }

}  // namespace demo
