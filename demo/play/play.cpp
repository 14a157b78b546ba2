#include "play/play.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "panels.hpp"
#include "placement.hpp"

namespace demo {
namespace {

constexpr std::array<KeyHelp, 8> kKeys{{{"W A S D, left stick", "steer"},
                                        {"Shift", "run"},
                                        {"Space, button A", "wave"},
                                        {"E, button X", "point"},
                                        {"J, button B", "jump"},
                                        {"Right stick", "orbit"},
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

constexpr float kTerrainPeriod = 18;
constexpr int kTerrainCells = 60;
constexpr std::size_t kFootprints = 24;
const glm::vec3 kModelForward{0, -1, 0};

/// The share of a gap that closes in `seconds`, whatever the frame rate.
float ease(float seconds, float time_constant) { return 1 - std::exp(-seconds / time_constant); }

glm::vec3 on_terrain(glm::vec3 point) {
  return {point.x, terrain_height({point.x, point.z}), point.z};
}

template <class Value>
Value required(const std::optional<Value>& value, std::string_view name) {
  if (!value) throw std::runtime_error{fmt::format("the character has no {}", name)};
  return *value;
}

tendon::ParameterId parameter_of(const Model& model, std::string_view name) {
  return required(required(tendon::Animator::of(model.asset()), "animator").find_parameter(name),
                  name);
}

}  // namespace

float terrain_height(glm::vec2 place) {
  const glm::vec2 p = place * kTurn / kTerrainPeriod;
  return 0.42F * std::sin(p.x + 0.7F) * std::sin(2 * p.y - 1.2F) + 0.2F * std::sin(3 * p.x - p.y) +
         0.075F * std::sin(2 * p.x + 5 * p.y);
}

Play::Play(std::shared_ptr<const Model> model)
    : model_{std::move(model)},
      skeleton_{model_->asset().skeleton()},
      character_{model_->asset(), {.is_moved_by_game = true}},
      scratch_{model_->asset()},
      pace_id_{parameter_of(*model_, "pace")},
      wave_id_{parameter_of(*model_, "wave")},
      wave_weight_id_{parameter_of(*model_, "wave_weight")},
      puppet_{*model_},
      ground_{terrain_height, kTerrainPeriod, kTerrainCells} {
  camera = {.target = on_terrain({0, 0, 0}) + glm::vec3{0, 1, 0}, .yaw = 0.7F, .distance = 5};
}

tendon::JointId Play::joint(std::string_view name) const {
  return required(skeleton_.find_joint(name), name);
}

tendon::Clip Play::clip(std::string_view name) const {
  return required(model_->asset().find_clip(name), name);
}

glm::vec3 Play::landing_place() const {
  return y_up_from(skeleton_.up()) * glm::vec4{jump_.target.translation, 1};
}

glm::mat4 Play::world_from_model() const {
  return y_up_from(skeleton_.up()) * tendon::to_mat4(tendon::to_matrix(character_.placement()));
}

float Play::facing() const {
  const glm::vec3 ahead = glm::mat3{world_from_model()} * kModelForward;
  return std::atan2(ahead.x, ahead.z);
}

// The frame is cut twice: to move the character in the game's own way, and to edit its pose.
void Play::update(float seconds) {
  using enum tendon::FrameStage;
  move(pilot_.steer(seconds, camera), seconds);
  move_firefly(seconds);
  move_camera(seconds);
  look_at_firefly();
  character_.set_detail({.has_gazes = features.look_at, .has_springs = features.springs});
  character_.animate({.seconds = seconds, .first = kSample, .last = kSample}, scratch_);
  for (const char* contact : {"LeftToeBase.contact", "RightToeBase.contact"}) {
    if (!features.foot_locking)
      character_.pose().channels()[required(skeleton_.find_channel(contact), contact)] = 0;
  }
  character_.animate({.seconds = seconds, .first = kLockFeet}, scratch_,
                     [this](const glm::vec3& place, std::size_t) { return ground_under(place); });
  puppet_.set_pose(character_.pose(), world_from_model());
}

void Play::move(const Intent& intent, float seconds) {
  tendon::AnimatorState& state = character_.animator();
  pace_ = std::lerp(pace_, intent.pace, ease(seconds, 0.22F));
  state.set(pace_id_, features.blend_space ? pace_ : std::round(pace_));
  state.set(wave_weight_id_, features.wave_layer ? 1 : 0);
  if (intent.wave) state.set(wave_id_, 1);
  if (intent.point && features.slot) state.play_slot(kGestureLayer, {clip("point")});
  if (intent.jump && !state.slot(kBodyLayer).clip) start_jump();
  tendon::Playback jumping = state.slot(kBodyLayer);
  character_.animate({.seconds = seconds, .last = tendon::FrameStage::kMove}, scratch_);
  for (const tendon::Event& event : character_.events()) {
    if (event.name.ends_with("step")) leave_footprint(event);
  }
  is_airborne_ = false;
  state.for_each_ongoing_event(
      [&](const tendon::Event& event) { is_airborne_ |= event.name == "airborne"; });

  tendon::RootMotion motion = character_.root_motion();
  if (jumping.clip) {
    if (features.warp)
      motion = tendon::warp(jump_, jumping.advance(seconds), motion, character_.placement());
  } else {
    if (!features.root_motion) motion = {.translation = kModelForward * 2.4F * pace_ * seconds};
    const float wanted = std::atan2(intent.direction.x, intent.direction.y);
    if (intent.pace > 0)
      motion.yaw += std::remainder(wanted - facing(), kTurn) * ease(seconds, 0.16F);
  }
  character_.move(motion);
  if (is_airborne_ && features.warp) return;
  tendon::Transform grounded = character_.placement();
  grounded.translation.z = on_terrain(position()).y;
  character_.set_placement(grounded);
}

// The mark is further than the clip goes, off to one side, and wherever the ground is there.
void Play::start_jump() {
  const tendon::Clip jump = clip("jump");
  const tendon::Event airborne = jump.event(0);
  const tendon::RootMotion to_mark{kModelForward * 2.3F + glm::vec3{0.5F, 0, 0}, 0.4F};
  jump_ = {airborne.seconds, airborne.seconds + airborne.duration,
           tendon::apply(to_mark, character_.placement(), skeleton_.up())};
  jump_.target.translation.z = on_terrain(landing_place()).y;
  character_.animator().play_slot(kBodyLayer, {.clip = jump, .fade_in = 0.15F, .fade_out = 0.25F});
}

void Play::leave_footprint(const tendon::Event& event) {
  const tendon::JointId stepping = joint(event.name == "left step" ? "LeftFoot" : "RightFoot");
  footprints_.push_back(on_terrain(puppet_.world_position(stepping)));
  if (footprints_.size() > kFootprints) footprints_.pop_front();
}

std::optional<tendon::Ground> Play::ground_under(const glm::vec3& place) const {
  if (is_airborne_ || !features.foot_ik) return std::nullopt;
  const glm::mat3 axes{y_up_from(skeleton_.up())};
  const glm::vec3 ground = on_terrain(axes * place);
  return tendon::Ground{ground.y, normal_at(terrain_height, {ground.x, ground.z}) * axes};
}

void Play::look_at_firefly() {
  // As the firefly falls behind in a sharp turn, the character loses sight of it.
  const glm::vec3 in_model = glm::inverse(world_from_model()) * glm::vec4{firefly_, 1};
  character_.look_at(firefly_ * glm::mat3{y_up_from(skeleton_.up())},
                     glm::smoothstep(-0.3F, 0.5F, glm::dot(in_model, kModelForward)));
}

void Play::move_firefly(float seconds) {
  seconds_ += seconds;
  const auto bearing = static_cast<float>(facing() + 0.9 * std::sin(0.9 * seconds_));
  const auto height = static_cast<float>(1.6 + 0.3 * std::sin(1.4 * seconds_));
  const float reach = 0.95F + 0.25F * pace_;
  const glm::vec3 wanted =
      position() + glm::vec3{reach * std::sin(bearing), height, reach * std::cos(bearing)};
  firefly_ = glm::mix(firefly_, wanted, ease(seconds, 0.15F));
}

void Play::move_camera(float seconds) {
  camera.target = glm::mix(camera.target, position() + glm::vec3{0, 0.95F, 0}, ease(seconds, 0.1F));
  const float clearance = on_terrain(camera.eye()).y + 0.4F - camera.target.y;
  camera.pitch =
      std::max(camera.pitch, std::asin(std::clamp(clearance / camera.distance, -0.9F, 0.9F)));
}

void Play::draw(Pass pass) {
  props_.clear();
  if (features.look_at) props_.marker(firefly_, 0.055F, {0.3F, 1.5F, 2});
  for (const glm::vec3& footprint : footprints_)
    props_.marker(footprint, 0.035F, {1, 0.25F, 0.03F});
  if (character_.animator().slot(kBodyLayer).clip)
    props_.marker(landing_place(), 0.12F, {0.2F, 1.6F, 0.3F});
  props_.draw(pass);
  if (pass == Pass::kColor) ground_.draw(camera);
  puppet_.draw(pass);
}

float Play::horizon() const { return 2 * kTerrainPeriod; }

void Play::handle(const SDL_Event& event) {
  pilot_.handle(event);
  for (const Switch& each : kSwitches) {
    if (pressed_key(event) == each.key) toggle(features.*each.feature);
  }
}

glm::vec3 Play::joint_position(std::string_view name) const {
  return puppet_.world_position(joint(name));
}

std::string_view Play::state_name(std::size_t layer) const {
  return character_.animator().animator().state_name(layer,
                                                     character_.animator().current_state(layer));
}

void Play::show_controls() {
  const tendon::AnimatorState& state = character_.animator();
  heading("Features");
  for (const Switch& each : kSwitches) {
    ImGui::Checkbox(each.label, &(features.*each.feature));
    if (ImGui::IsItemHovered()) ImGui::SetTooltip("%s", each.without);
  }
  heading("Animator");
  ImGui::ProgressBar(state.get(pace_id_) / 2, {-1, 0},
                     fmt::format("pace {:.2f}", state.get(pace_id_)).c_str());
  for (std::size_t layer = 0; layer < state.animator().layer_count(); ++layer) {
    fact(state.animator().layer_name(layer).data(), std::string{state_name(layer)});
  }
  for (std::size_t layer = 0; layer < state.animator().layer_count(); ++layer) {
    if (const tendon::Clip playing = state.slot(layer).clip)
      fact("slot", std::string{playing.name()});
  }
  if (pilot_.touring()) ImGui::TextDisabled("On a tour: steer to take over.");
}

std::span<const KeyHelp> Play::keys() const { return kKeys; }

}  // namespace demo
