#pragma once

#include "animator_panel/panel.hpp"
#include "mode.hpp"

namespace demo {

/// What Play has for any character: a session, and the panel that shows it.
class AnimatorMode : public Mode {
 public:
  /// Takes over from the mode that played the same files before they were saved.
  virtual void carry_on_from(const AnimatorMode& earlier);

  void handle(const SDL_Event& event) override;
  void show_controls() override { panel.show_controls(session); }
  void show_panels() override;
  [[nodiscard]] std::string_view remark() const override { return session.reload_message(); }

  [[nodiscard]] glm::vec3 position() const { return world_from_model()[3]; }
  /// Throws if there is no such joint.
  [[nodiscard]] glm::vec3 joint_position(std::string_view name) const;
  [[nodiscard]] std::string_view state_name(std::size_t layer) const;

  Session session;
  AnimatorPanel panel;

 protected:
  /// `world_from_game` takes the character's placement to the demo's world.
  AnimatorMode(std::shared_ptr<const Model> model, bool is_moved_by_game,
               const glm::mat4& world_from_game);

  [[nodiscard]] const glm::mat4& world_from_game() const { return world_from_game_; }
  [[nodiscard]] glm::mat4 world_from_model() const;
  [[nodiscard]] const Puppet& puppet() const { return puppet_; }

  void pose_puppet();
  /// With its overlays. Those of its rig show through all that has been drawn.
  void draw_puppet(Pass pass);

 private:
  glm::mat4 world_from_game_;
  Puppet puppet_;
  Sketch overlay_sketch_;
};

}  // namespace demo
