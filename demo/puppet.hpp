#pragma once

#include <tendon/tendon.hpp>

#include "graphics/figure.hpp"
#include "graphics/sketch.hpp"
#include "model.hpp"

namespace demo {

struct Skinning {
  bool on_cpu = false;
  bool dual_quaternion = false;
  bool compute_shader = true;  ///< On the GPU, use one if the context has them.
};

/// One character on screen: everything between a pose and pixels.
class Puppet {
 public:
  explicit Puppet(const Model& model);

  void set_pose(const tendon::Pose& pose, const glm::mat4& world_from_model,
                Skinning skinning = {});
  void draw(Pass pass) { figure_.draw(pass, batch_); }
  /// Whether a compute shader skinned the last pose.
  [[nodiscard]] bool is_computed() const { return batch_.skinning == GpuSkinning::kComputed; }

  void sketch_bones(Sketch& sketch, std::optional<tendon::JointId> chosen = {}) const;
  /// Each part in its colour, the soles, and on the figure's ground an arrow that points ahead.
  void sketch_anatomy(Sketch& sketch, const Anatomy& anatomy) const;
  void sketch_bounds(Sketch& sketch) const;
  [[nodiscard]] glm::vec3 world_position(tendon::JointId joint) const;
  [[nodiscard]] glm::mat4 world_from_joint(tendon::JointId joint) const;
  /// The mean of the joints' positions in the world.
  [[nodiscard]] glm::vec3 joint_centre() const;

  /// Colours the meshes by one joint's weights or, with none chosen, gives every joint a colour.
  void paint_weights(std::optional<tendon::JointId> chosen);
  void restore_materials();

 private:
  void deform(std::size_t mesh, std::span<const float> channels, Skinning skinning);

  tendon::Asset asset_;
  Figure figure_;
  Figure::Batch batch_;
  std::vector<tendon::Matrix3x4> model_from_joints_, palette_;
  std::vector<tendon::DualQuaternion> dual_palette_;
  std::vector<glm::vec3> positions_, normals_;
  std::vector<std::optional<tendon::ChannelId>> visibility_;  // For each mesh.
  bool skinned_on_cpu_ = false;
};

}  // namespace demo
