#pragma once

#include <memory>

#include "graphics/ground.hpp"
#include "mode.hpp"
#include "placement.hpp"
#include "puppet.hpp"
#include "viewer/timeline.hpp"

namespace demo {

struct Overlays {
  bool skeleton = false;
  bool bounds = false;
  bool weights = false;
  bool curves = false;
  bool figure = false;
};

/// Plays a model's clips and shows what the import made of it.
class Viewer : public Mode {
 public:
  explicit Viewer(std::shared_ptr<const Model> model);

  /// Takes over the switches of a viewer that this one replaces and, after a reload, its camera,
  /// clip, time and joint too.
  void carry_on_from(const Viewer& earlier);
  /// Each returns whether the model has one of that name.
  bool choose_clip(std::string_view name, float seconds);
  bool choose_joint(std::string_view name);
  void frame_model();
  [[nodiscard]] const Puppet& puppet() const { return puppet_; }

  void handle(const SDL_Event& event) override;
  void update(float seconds) override;
  void draw(Pass pass) override;
  void show_controls() override;
  void show_panels() override;
  [[nodiscard]] std::span<const KeyHelp> keys() const override;

  Transport transport;
  Overlays overlays;
  Skinning skinning;

 private:
  void change_clip(int places);
  void change_joint(int places);
  void turn_up_axis();
  void pose_puppet();
  void follow();
  void show_clips();
  void show_joints();
  [[nodiscard]] glm::mat4 world_from_model() const;

  std::shared_ptr<const Model> model_;
  tendon::Skeleton skeleton_;
  tendon::Pose pose_;
  tendon::Scratch scratch_;
  tendon::UpAxis up_;
  Placement placement_;
  Puppet puppet_;
  Ground ground_;
  Sketch bones_, bounds_;
  std::optional<tendon::JointId> joint_;
  PlotChoice plot_;
  bool following_ = true;
  bool travelling_ = true;
  glm::vec3 origin_{0};  // Of the model, in the world.
  glm::vec3 followed_{0};
  std::pair<bool, std::optional<tendon::JointId>> painted_;
};

}  // namespace demo
