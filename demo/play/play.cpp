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

}  // namespace

float terrain_height(glm::vec2 place) {
  const glm::vec2 p = place * kTurn / kTerrainPeriod;
  return 0.42F * std::sin(p.x + 0.7F) * std::sin(2 * p.y - 1.2F) + 0.2F * std::sin(3 * p.x - p.y) +
         0.075F * std::sin(2 * p.x + 5 * p.y);
}

Play::Play(std::shared_ptr<const Model> model)
    : model_{std::move(model)},
      skeleton_{model_->asset().skeleton()},
      state_{required(tendon::Animator::of(model_->asset()), "animator")},
      pace_id_{required(state_.animator().find_parameter("pace"), "pace")},
      wave_id_{required(state_.animator().find_parameter("wave"), "wave")},
      wave_weight_id_{required(state_.animator().find_parameter("wave_weight"), "wave_weight")},
      hips_{joint("Hips")},
      legs_{leg("Left"), leg("Right")},
      foot_locks_{foot_lock("Left"), foot_lock("Right")},
      gaze_{
          {{joint("Spine2"), 0.2F, 0.25F}, {joint("Neck"), 0.45F, 0.5F}, {joint("Head"), 1, 0.6F}}},
      pose_{skeleton_},
      scratch_{skeleton_},
      springs_{model_->asset()},
      puppet_{*model_},
      ground_{terrain_height, kTerrainPeriod, kTerrainCells} {
  camera = {.target = on_terrain({0, 0, 0}) + glm::vec3{0, 1, 0}, .yaw = 0.7F, .distance = 5};
}

tendon::JointId Play::joint(std::string_view name) const {
  return required(skeleton_.find_joint(name), name);
}

tendon::Limb Play::leg(const std::string& side) const {
  return {joint(side + "UpLeg"), joint(side + "Leg"), joint(side + "Foot")};
}

tendon::FootLock Play::foot_lock(const std::string& side) const {
  const std::string contact = side + "ToeBase.contact";
  return {leg(side), joint(side + "ToeBase"), required(skeleton_.find_channel(contact), contact)};
}

tendon::Clip Play::clip(std::string_view name) const {
  return required(model_->asset().find_clip(name), name);
}

glm::vec3 Play::landing_place() const {
  return y_up_from(skeleton_.up()) * glm::vec4{jump_.target.translation, 1};
}

glm::mat4 Play::world_from_model() const {
  return y_up_from(skeleton_.up()) * tendon::to_mat4(tendon::to_matrix(placement_));
}

float Play::facing() const {
  const glm::vec3 ahead = glm::mat3{world_from_model()} * kModelForward;
  return std::atan2(ahead.x, ahead.z);
}

void Play::update(float seconds) {
  move(pilot_.steer(seconds, camera), seconds);
  move_firefly(seconds);
  move_camera(seconds);

  tendon::sample(state_, pose_, scratch_);
  lock_feet(seconds);
  if (features.foot_ik) place_feet();
  if (features.look_at) look_at_firefly();
  features.springs ? springs_.update(seconds, tendon::to_matrix(placement_), pose_)
                   : springs_.reset();
  puppet_.set_pose(pose_, world_from_model());
}

void Play::move(const Intent& intent, float seconds) {
  pace_ = std::lerp(pace_, intent.pace, ease(seconds, 0.22F));
  state_.set(pace_id_, features.blend_space ? pace_ : std::round(pace_));
  state_.set(wave_weight_id_, features.wave_layer ? 1 : 0);
  if (intent.wave) state_.set(wave_id_, 1);
  if (intent.point && features.slot) state_.play_slot(kGestureLayer, {clip("point")});
  if (intent.jump && !state_.slot(kBodyLayer).clip) start_jump();
  tendon::Playback jumping = state_.slot(kBodyLayer);
  tendon::RootMotion motion = state_.advance(seconds, scratch_, [&](const tendon::Event& event) {
    if (event.name.ends_with("step")) leave_footprint(event);
  });
  bool is_airborne = false;
  state_.for_each_ongoing_event(
      [&](const tendon::Event& event) { is_airborne |= event.name == "airborne"; });
  grounded_ = std::lerp(grounded_, is_airborne ? 0.0F : 1.0F, ease(seconds, 0.05F));

  if (jumping.clip) {
    if (features.warp) motion = tendon::warp(jump_, jumping.advance(seconds), motion, placement_);
  } else {
    if (!features.root_motion) motion = {.translation = kModelForward * 2.4F * pace_ * seconds};
    const float wanted = std::atan2(intent.direction.x, intent.direction.y);
    if (intent.pace > 0)
      motion.yaw += std::remainder(wanted - facing(), kTurn) * ease(seconds, 0.16F);
  }
  placement_ = tendon::apply(motion, placement_, skeleton_.up());
  if (!is_airborne || !features.warp) placement_.translation.z = on_terrain(position()).y;
}

// The mark is further than the clip goes, off to one side, and wherever the ground is there.
void Play::start_jump() {
  const tendon::Clip jump = clip("jump");
  const tendon::Event airborne = jump.event(0);
  const tendon::RootMotion to_mark{kModelForward * 2.3F + glm::vec3{0.5F, 0, 0}, 0.4F};
  jump_ = {airborne.seconds, airborne.seconds + airborne.duration,
           tendon::apply(to_mark, placement_, skeleton_.up())};
  jump_.target.translation.z = on_terrain(landing_place()).y;
  state_.play_slot(kBodyLayer, {.clip = jump, .fade_in = 0.15F, .fade_out = 0.25F});
}

void Play::lock_feet(float seconds) {
  for (tendon::FootLock& lock : foot_locks_) {
    if (!features.foot_locking) pose_.channels()[lock.contact] = 0;
    tendon::solve(lock, seconds, tendon::to_matrix(placement_), pose_);
  }
}

void Play::leave_footprint(const tendon::Event& event) {
  const tendon::Limb& stepping = legs_[event.name == "left step" ? 0 : 1];
  footprints_.push_back(on_terrain(puppet_.world_position(stepping.end)));
  if (footprints_.size() > kFootprints) footprints_.pop_front();
}

void Play::place_feet() {
  const glm::mat4 world = world_from_model();
  std::array<tendon::Foot, 2> feet;
  for (std::size_t i = 0; i < feet.size(); ++i) {
    const glm::vec3 ankle = tendon::model_from_joint(pose_, legs_[i].end).translation();
    const glm::vec3 ground = on_terrain(world * glm::vec4{ankle, 1});
    const glm::vec3 normal = normal_at(terrain_height, {ground.x, ground.z});
    // A tilted foot needs its ankle a little higher to keep the same distance from the slope.
    const float height = ground.y - position().y + ankle.z * (1 / normal.y - 1);
    // A foot in the air must clear a rise, but has no need to pull the hips down into a dip.
    const float lifted = glm::smoothstep(0.18F, 0.36F, ankle.z);
    feet[i] = {.leg = legs_[i],
               .ground_height = height < 0 ? height * (1 - lifted) : height,
               .ground_normal = normal * glm::mat3{world}};
  }
  tendon::solve(tendon::FootIk{.pelvis = hips_, .feet = feet, .weight = grounded_}, pose_);
}

void Play::look_at_firefly() {
  const glm::vec3 target = glm::inverse(world_from_model()) * glm::vec4{firefly_, 1};
  // As the firefly falls behind in a sharp turn, the character loses sight of it.
  const float ahead = glm::dot(target, kModelForward);
  tendon::solve(tendon::AimIk{.chain = gaze_,
                              .target = target,
                              .forward = kModelForward,
                              .offset = {0, 0, 0.09F},
                              .weight = glm::smoothstep(-0.3F, 0.5F, ahead),
                              .up = glm::vec3{0, 0, 1}},
                pose_);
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
  if (state_.slot(kBodyLayer).clip) props_.marker(landing_place(), 0.12F, {0.2F, 1.6F, 0.3F});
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
  return state_.animator().state_name(layer, state_.current_state(layer));
}

void Play::show_controls() {
  heading("Features");
  for (const Switch& each : kSwitches) {
    ImGui::Checkbox(each.label, &(features.*each.feature));
    if (ImGui::IsItemHovered()) ImGui::SetTooltip("%s", each.without);
  }
  heading("Animator");
  ImGui::ProgressBar(state_.get(pace_id_) / 2, {-1, 0},
                     fmt::format("pace {:.2f}", state_.get(pace_id_)).c_str());
  for (std::size_t layer = 0; layer < state_.animator().layer_count(); ++layer) {
    fact(state_.animator().layer_name(layer).data(), std::string{state_name(layer)});
  }
  for (std::size_t layer = 0; layer < state_.animator().layer_count(); ++layer) {
    if (const tendon::Clip playing = state_.slot(layer).clip)
      fact("slot", std::string{playing.name()});
  }
  if (pilot_.touring()) ImGui::TextDisabled("On a tour: steer to take over.");
}

std::span<const KeyHelp> Play::keys() const { return kKeys; }

}  // namespace demo
