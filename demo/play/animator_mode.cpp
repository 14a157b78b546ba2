#include "play/animator_mode.hpp"

#include "panels.hpp"

namespace demo {

AnimatorMode::AnimatorMode(std::shared_ptr<const Model> model, bool is_moved_by_game,
                           const glm::mat4& world_from_game)
    : session{std::move(model), is_moved_by_game},
      world_from_game_{world_from_game},
      puppet_{session.model()} {
  pose_puppet();
}

void AnimatorMode::carry_on_from(const AnimatorMode& earlier) {
  session.carry_on_from(earlier.session);
  panel.carry_on_from(earlier.panel);
  camera = earlier.camera;
  pose_puppet();
}

void AnimatorMode::handle(const SDL_Event& event) {
  const SDL_Keycode key = pressed_key(event);
  // Enter also ends the typing of a value, but then the panels keep it.
  if (key == SDLK_RETURN) toggle(session.is_paused);
  if (key == SDLK_COMMA) session.step_back();
  if (key == SDLK_PERIOD) session.step_forward();
}

void AnimatorMode::show_panels() {
  const float window = ImGui::GetIO().DisplaySize.x;
  camera.covered_right = panel.show(session) / window;
  camera.covered_left = ems(kSidePanelEms + kMarginEms) / window;
}

glm::mat4 AnimatorMode::world_from_model() const {
  return world_from_game_ * tendon::to_mat4(tendon::to_matrix(session.character().placement()));
}

glm::vec3 AnimatorMode::joint_position(std::string_view name) const {
  return puppet_.world_position(session.model().asset().skeleton().find_joint(name).value());
}

std::string_view AnimatorMode::state_name(std::size_t layer) const {
  return session.state().animator().state_name(layer, session.state().current_state(layer));
}

void AnimatorMode::pose_puppet() {
  puppet_.set_pose(session.character().pose(), world_from_model());
}

void AnimatorMode::draw_puppet(Pass pass) {
  puppet_.draw(pass);
  if (pass != Pass::kColor) return;
  overlay_sketch_.clear();
  panel.overlays.sketch_path(overlay_sketch_, session, world_from_game_);
  overlay_sketch_.draw(pass);
  overlay_sketch_.clear();
  panel.overlays.sketch_rig(overlay_sketch_, session, puppet_);
  glClear(GL_DEPTH_BUFFER_BIT);
  overlay_sketch_.draw(pass);
}

}  // namespace demo
