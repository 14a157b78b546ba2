#pragma once

#include <deque>
#include <memory>
#include <tendon/tendon.hpp>

#include "graphics/ground.hpp"
#include "mode.hpp"
#include "model.hpp"
#include "play/pilot.hpp"
#include "puppet.hpp"

namespace demo {

/// The hills that the character walks on, at a place along X and Z.
float terrain_height(glm::vec2 place);

/// A character as a game would drive it: input sets the Animator's parameters, root motion moves
/// it, IK fits the pose to the world, and springs follow.
class Play : public Mode {
 public:
  struct Features {
    bool blend_space = true;
    bool root_motion = true;
    bool wave_layer = true;
    bool look_at = true;
    bool foot_ik = true;
    bool foot_locking = true;
    bool slot = true;
    bool springs = true;
    bool warp = true;
  };

  /// The model must be the project's character, whose joints and parameters are known by name.
  explicit Play(std::shared_ptr<const Model> model);

  void handle(const SDL_Event& event) override;
  void update(float seconds) override;
  void draw(Pass pass) override;
  void show_controls() override;
  [[nodiscard]] std::span<const KeyHelp> keys() const override;
  [[nodiscard]] float horizon() const override;

  [[nodiscard]] glm::vec3 position() const { return world_from_model()[3]; }
  [[nodiscard]] glm::vec3 joint_position(std::string_view name) const;
  [[nodiscard]] std::string_view state_name(std::size_t layer) const;
  /// Where the last jump was aimed.
  [[nodiscard]] glm::vec3 landing_place() const;

  Features features;

 private:
  [[nodiscard]] tendon::JointId joint(std::string_view name) const;
  [[nodiscard]] tendon::Clip clip(std::string_view name) const;
  [[nodiscard]] glm::mat4 world_from_model() const;
  [[nodiscard]] float facing() const;

  void move(const Intent& intent, float seconds);
  void start_jump();
  void leave_footprint(const tendon::Event& event);
  [[nodiscard]] std::optional<tendon::Ground> ground_under(const glm::vec3& place) const;
  void look_at_firefly();
  void move_firefly(float seconds);
  void move_camera(float seconds);

  std::shared_ptr<const Model> model_;
  tendon::Skeleton skeleton_;
  tendon::AnimatedCharacter character_;  // Its world has the model's axes, so Z is up.
  tendon::FrameScratch scratch_;
  tendon::ParameterId pace_id_, wave_id_, wave_weight_id_;
  tendon::Warp jump_;
  bool is_airborne_ = false;
  float pace_ = 0;

  Pilot pilot_;
  double seconds_ = 0;
  glm::vec3 firefly_{0, 1.6F, 1.5F};
  std::deque<glm::vec3> footprints_;
  Puppet puppet_;
  Ground ground_;
  Sketch props_;
};

}  // namespace demo
