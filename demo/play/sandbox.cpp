#include "play/sandbox.hpp"

#include <array>

namespace demo {
namespace {

/// The last two are only for an animator that has a matching state.
constexpr std::array<KeyHelp, 5> kSandboxKeys{{{"Enter", "pause, play on"},
                                               {",  .", "step a frame"},
                                               {"Drop files, R", "open, reload"},
                                               {"W A S D, left stick", "steer"},
                                               {"Shift", "run"}}};
constexpr std::size_t kSteeringKeys = 2;

/// In the demo's metres. It fits a figure that is as long as a person is tall between the panels.
constexpr float kSandboxDistance = 6.5F;
/// How far the joints' centre may sway before the camera goes with it.
constexpr float kCameraSlack = 0.15F;

}  // namespace

Sandbox::Sandbox(const std::shared_ptr<const Model>& model)
    : Sandbox{model, Placement{*model, model->asset().skeleton().up()}} {}

Sandbox::Sandbox(const std::shared_ptr<const Model>& model, const Placement& fit)
    : AnimatorMode{model, false, fit.world_from_model}, needs_bones_{fit.needs_bones} {
  camera = {.target = puppet().joint_centre(), .distance = kSandboxDistance};
}

bool Sandbox::has_matching() const {
  return session.character().has_animator() && session.state().animator().has_matching();
}

void Sandbox::handle(const SDL_Event& event) {
  AnimatorMode::handle(event);
  pilot_.handle(event);
}

// A pace of 2 is as fast as the database goes.
void Sandbox::steer_matching(float seconds) {
  const Intent intent = pilot_.steer(seconds, camera);
  const float top_speed = tendon::MotionDatabase::of(session.model().asset()).value().top_speed();
  const glm::mat3 world_from_axes{y_up_from(session.model().asset().skeleton().up())};
  const glm::vec3 way = glm::vec3{intent.direction.x, 0, intent.direction.y} * world_from_axes;
  session.state().steer({.velocity = way * top_speed * intent.pace / 2.0F},
                        session.character().placement());
}

void Sandbox::follow() {
  const glm::vec3 away = puppet().joint_centre() - camera.target;
  camera.target += away - glm::clamp(away, -kCameraSlack, kCameraSlack);
}

void Sandbox::update(float seconds) {
  if (const std::optional<float> step = session.next_step(seconds)) {
    if (has_matching()) steer_matching(*step);
    session.move(*step);
    session.character().animate({.seconds = *step, .first = tendon::FrameStage::kSample},
                                session.scratch());
    session.record();
  }
  pose_puppet();
  follow();
}

void Sandbox::draw(Pass pass) {
  if (pass == Pass::kColor) ground_.draw_under_scene(camera);
  bones_.clear();
  if (needs_bones_) puppet().sketch_bones(bones_);
  bones_.draw(pass);
  draw_puppet(pass);
}

std::span<const KeyHelp> Sandbox::keys() const {
  return std::span{kSandboxKeys}.first(kSandboxKeys.size() - (has_matching() ? 0 : kSteeringKeys));
}

}  // namespace demo
