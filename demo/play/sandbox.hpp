#pragma once

#include "graphics/ground.hpp"
#include "placement.hpp"
#include "play/animator_mode.hpp"
#include "play/pilot.hpp"

namespace demo {

/// Any character on flat ground. There is no game: the panel sets its parameters, and its root
/// motion moves it.
class Sandbox : public AnimatorMode {
 public:
  explicit Sandbox(const std::shared_ptr<const Model>& model);

  void handle(const SDL_Event& event) override;
  void update(float seconds) override;
  void draw(Pass pass) override;
  [[nodiscard]] std::span<const KeyHelp> keys() const override;

 private:
  Sandbox(const std::shared_ptr<const Model>& model, const Placement& fit);

  [[nodiscard]] bool has_matching() const;
  void steer_matching(float seconds);
  void follow();

  bool needs_bones_;
  Pilot pilot_;
  Ground ground_;
  Sketch bones_;
};

}  // namespace demo
