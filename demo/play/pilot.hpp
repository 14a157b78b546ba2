#pragma once

#include <SDL_events.h>

#include <set>

#include "graphics/camera.hpp"

namespace demo {

/// What the player wants of the character.
struct Intent {
  glm::vec2 direction{0};  ///< Along the world's X and Z; unit length unless the pace is 0.
  float pace = 0;          ///< 0 stands, 1 walks and 2 runs.
  bool wave = false;
  bool point = false;
  bool jump = false;
};

/// Reads the keyboard and gamepads. Until one of them steers, it takes the character on a tour.
class Pilot {
 public:
  /// How far the tour has got.
  struct Tour {
    float seconds = 0;
    float heading = 0;
  };

  void handle(const SDL_Event& event);
  /// Directions are relative to the camera, which the right stick turns.
  Intent steer(float seconds, Camera& camera);

  [[nodiscard]] bool touring() const { return touring_; }
  void end_tour() { touring_ = false; }

  Tour tour;

 private:
  void handle_axis(const SDL_ControllerAxisEvent& event);
  [[nodiscard]] glm::vec2 key_direction() const;
  Intent follow_tour(float seconds);

  std::set<SDL_Scancode> held_;
  glm::vec2 move_stick_{0}, look_stick_{0};
  Intent pressed_;  // The gestures that were asked for since the last frame.
  bool touring_ = true;
};

}  // namespace demo
