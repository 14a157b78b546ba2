#pragma once

#include <deque>
#include <memory>
#include <tendon/tendon.hpp>

#include "graphics/ground.hpp"
#include "mode.hpp"
#include "placement.hpp"
#include "play/pilot.hpp"
#include "puppet.hpp"

namespace demo {

/// Motion matching: the stick moves the game's own position, and the character follows it with
/// whichever moments of its capture suit.
class Steer : public Mode {
 public:
  /// Whether the model has a motion database.
  static bool suits(const Model& model);

  explicit Steer(std::shared_ptr<const Model> model);

  void handle(const SDL_Event& event) override;
  void update(float seconds) override;
  void draw(Pass pass) override;
  void show_controls() override;
  [[nodiscard]] std::span<const KeyHelp> keys() const override;

  /// Where the character is, and where the game has it.
  [[nodiscard]] glm::vec3 position() const { return to_world(placement_.translation); }
  [[nodiscard]] glm::vec3 wanted_position() const { return to_world(game_position_); }
  [[nodiscard]] tendon::Clip clip() const { return matcher_.status().query.clip; }

 private:
  [[nodiscard]] glm::vec3 to_world(const glm::vec3& point) const;
  [[nodiscard]] glm::vec3 from_world(const glm::vec3& vector) const;
  void sketch_path(std::span<const tendon::RootMotion> path, const glm::vec3& start,
                   const glm::vec3& color);

  std::shared_ptr<const Model> model_;
  tendon::MotionDatabase database_;
  tendon::MotionMatcher matcher_;
  tendon::Pose pose_;
  tendon::Scratch scratch_;
  tendon::Springs springs_;
  Placement fit_;
  // These two are in the model's units and axes.
  tendon::Transform placement_;
  glm::vec3 game_position_{0};

  tendon::Steering steering_;
  bool strafes_ = false;
  bool shows_paths_ = true;
  std::deque<glm::vec3> trail_;
  Pilot pilot_;
  Puppet puppet_;
  Ground ground_;
  Sketch props_;
};

}  // namespace demo
