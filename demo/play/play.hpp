#pragma once

#include <memory>
#include <tendon/tendon.hpp>

#include "graphics/ground.hpp"
#include "play/animator_mode.hpp"
#include "play/pilot.hpp"

namespace demo {

/// The hills that the character walks on, at a place along X and Z.
float terrain_height(glm::vec2 place);

/// A character as a game would drive it: input sets the Animator's parameters, root motion moves
/// it, IK fits the pose to the world, and springs follow.
class Play : public AnimatorMode {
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

  /// Whether the model has the joints, clips and parameters that the game knows by name, as the
  /// project's character has.
  static bool suits(const Model& model);
  /// The model must suit.
  explicit Play(const std::shared_ptr<const Model>& model);

  void carry_on_from(const AnimatorMode& earlier) override;
  void handle(const SDL_Event& event) override;
  void update(float seconds) override;
  void draw(Pass pass) override;
  void show_controls() override;
  [[nodiscard]] std::span<const KeyHelp> keys() const override;
  [[nodiscard]] float horizon() const override;

  /// Where the last jump was aimed.
  [[nodiscard]] glm::vec3 landing_place() const;

  Features features;

 private:
  /// What the game keeps beside the character. It is recorded too, so that all goes back together.
  struct Game {
    tendon::Warp jump{};
    bool is_jumping = false;
    bool is_airborne = false;
    float pace = 0;
    glm::vec3 firefly{0, 1.6F, 1.5F};
    std::vector<glm::vec3> footprints{};
    Pilot::Tour tour{};
  };

  [[nodiscard]] tendon::Clip clip(std::string_view name) const;
  [[nodiscard]] float facing() const;

  void run_frame(float seconds);
  void set_parameters(const Intent& intent, float seconds);
  void move(const Intent& intent, float seconds);
  void start_jump();
  void leave_footprint(const tendon::Event& event);
  [[nodiscard]] std::optional<tendon::Ground> ground_under(const glm::vec3& place) const;
  void look_at_firefly();
  void move_firefly(float seconds);
  void move_camera(float seconds);

  tendon::Skeleton skeleton_;
  tendon::AnimatedCharacter& character_;  // The session's. Its world has the model's axes: Z is up.
  tendon::ParameterId pace_id_, wave_id_, wave_weight_id_;
  Game game_;
  Recording<Game> games_;

  Pilot pilot_;
  Ground ground_;
  Sketch props_;
};

}  // namespace demo
