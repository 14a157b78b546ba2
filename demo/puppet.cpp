#include "puppet.hpp"

namespace demo {
namespace {

const glm::vec3 kBoneColor{0.95F, 0.72F, 0.16F};
const glm::vec3 kJointColor{0.95F, 0.95F, 0.95F};
const glm::vec3 kChosenColor{1.0F, 0.1F, 0.35F};
const glm::vec3 kBoundsColor{0.2F, 0.95F, 0.55F};

/// Red at 0, green at 1/3 and blue at 2/3.
glm::vec3 hue(float turns) {
  const glm::vec3 sixths = 6.0F * glm::fract(turns + glm::vec3{0, 2, 1} / 3.0F);
  return glm::clamp(glm::abs(sixths - 3.0F) - 1.0F, 0.02F, 1.0F);
}

glm::vec3 weight_color(const tendon::Mesh& mesh, std::size_t vertex, const tendon::Skin& skin,
                       std::optional<tendon::JointId> chosen) {
  glm::vec3 mixed{0};
  float chosen_weight = 0;
  for (const tendon::Influences& four : {mesh.influences(), mesh.extra_influences()}) {
    for (int i = 0; i < 4 && !four.entries.empty(); ++i) {
      const tendon::JointId joint = skin.joint(four.entries[vertex][i]);
      const float weight = static_cast<float>(four.weights[vertex][i]) / 65535;
      mixed += weight * hue(0.618F * static_cast<float>(joint));
      if (joint == chosen) chosen_weight += weight;
    }
  }
  if (!chosen) return mixed;
  return chosen_weight > 0 ? hue((1 - chosen_weight) * 2 / 3) : glm::vec3{0.2F};
}

// The channel is named after a node, whose meshes are NODE, NODE/MATERIAL or NODE.1.
std::optional<tendon::ChannelId> visibility_of(const tendon::Mesh& mesh,
                                               const tendon::Skeleton& skeleton) {
  const std::string_view name = mesh.name();
  for (const std::size_t end : {name.size(), name.find('/'), name.rfind('.')}) {
    if (const auto channel =
            skeleton.find_channel(std::string{name.substr(0, end)} + ".visibility"))
      return channel;
  }
  return std::nullopt;
}

}  // namespace

Puppet::Puppet(const Model& model)
    : asset_{model.asset()},
      figure_{asset_, model.textures()},
      model_from_joints_(asset_.skeleton().joint_count()),
      palette_(asset_.skin().palette_size()),
      dual_palette_(palette_.size()) {
  for (std::size_t i = 0; i < asset_.mesh_count(); ++i)
    visibility_.push_back(visibility_of(asset_.mesh(i), asset_.skeleton()));
}

void Puppet::set_pose(const tendon::Pose& pose, const glm::mat4& world_from_model,
                      Skinning skinning) {
  tendon::to_model_space(pose, model_from_joints_);  // For the bones; skinning does not need it.
  tendon::build_palette(pose, asset_.skin(), palette_);
  if (skinning.dual_quaternion) tendon::to_dual_quaternions(palette_, dual_palette_);

  batch_.world_from_model = world_from_model;
  if (skinning.on_cpu) {
    batch_.skinning = GpuSkinning::kNone;
  } else if (skinning.dual_quaternion) {
    batch_.skinning = GpuSkinning::kDualQuaternion;
    figure_.set_palettes(std::as_bytes(std::span{dual_palette_}));
  } else {
    batch_.skinning = GpuSkinning::kLinear;
    figure_.set_palettes(std::as_bytes(std::span{palette_}));
  }
  if (!skinning.on_cpu && skinning.compute_shader &&
      figure_.compute(batch_.skinning, std::array{0U}, pose.channels()) > 0) {
    batch_.skinning = GpuSkinning::kComputed;
  }

  for (std::size_t i = 0; i < asset_.mesh_count(); ++i) {
    if (const auto channel = visibility_[i]) figure_.hide(i, pose.channels()[*channel] < 0.5F);
    const bool needs_morphs = asset_.mesh(i).morph_count() > 0 && !is_computed();
    if (skinning.on_cpu || skinned_on_cpu_ || needs_morphs) deform(i, pose.channels(), skinning);
  }
  skinned_on_cpu_ = skinning.on_cpu;
}

void Puppet::deform(std::size_t mesh, std::span<const float> channels, Skinning skinning) {
  const tendon::Mesh source = asset_.mesh(mesh);
  positions_.resize(source.vertex_count());
  normals_.resize(source.vertex_count());
  tendon::apply_morphs(source, channels, positions_, normals_);
  if (skinning.on_cpu) {
    const tendon::SkinOutput output{tendon::strided(positions_), tendon::strided(normals_)};
    const tendon::SkinInput morphed{positions_, normals_};
    if (skinning.dual_quaternion) {
      tendon::skin_vertices(source, dual_palette_, output, morphed);
    } else {
      tendon::skin_vertices(source, palette_, output, morphed);
    }
  }
  figure_.set_vertices(mesh, positions_, normals_);
}

glm::vec3 Puppet::world_position(tendon::JointId joint) const {
  return batch_.world_from_model * glm::vec4{model_from_joints_[joint].translation(), 1};
}

glm::mat4 Puppet::world_from_joint(tendon::JointId joint) const {
  return batch_.world_from_model * tendon::to_mat4(model_from_joints_[joint]);
}

glm::vec3 Puppet::joint_centre() const {
  glm::vec3 sum{0};
  const std::size_t count = model_from_joints_.size();
  for (tendon::JointId joint = 0; joint < count; ++joint) sum += world_position(joint);
  return sum / std::max(static_cast<float>(count), 1.0F);
}

void Puppet::sketch_bones(Sketch& sketch, std::optional<tendon::JointId> chosen) const {
  const tendon::Skeleton skeleton = asset_.skeleton();
  const bool sparse = skeleton.joint_count() < 8;
  for (tendon::JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    sketch.marker(world_position(joint), sparse ? 0.03F : 0.009F, kJointColor);
    if (sparse || joint == chosen) {
      sketch.axes(world_from_joint(joint), 0.16F);
    }
    if (const auto parent = skeleton.parent(joint)) {
      sketch.bone(world_position(*parent), world_position(joint),
                  parent == chosen ? kChosenColor : kBoneColor);
    }
  }
}

void Puppet::sketch_anatomy(Sketch& sketch, const Anatomy& anatomy) const {
  // In the order of `Anatomy::Part`. Left is red and right is green, as a ship's lights are.
  const std::array<glm::vec3, 5> colors{
      {{1, 0.75F, 0.1F}, {0.2F, 0.6F, 1}, {0.7F, 0.35F, 1}, {1, 0.15F, 0.1F}, {0.1F, 0.8F, 0.2F}}};
  const glm::vec3 white{1};
  for (const auto& [part, joints] : anatomy.chains) {
    const glm::vec3 color = colors.at(static_cast<std::size_t>(part));
    for (std::size_t i = 0; i < joints.size(); ++i) {
      sketch.marker(world_position(joints[i]), 0.022F, color);
      if (i > 0)
        sketch.line(world_position(joints[i - 1]), world_position(joints[i]), 0.01F, color);
    }
  }
  if (anatomy.soles.empty()) return;
  glm::vec3 middle{0};
  for (const auto& [joint, offset] : anatomy.soles) {
    const glm::vec3 point = world_from_joint(joint) * glm::vec4{offset, 1};
    sketch.marker(point, 0.026F, white);
    middle += point / static_cast<float>(anatomy.soles.size());
  }
  const glm::vec3 up =
      asset_.skeleton().up() == tendon::UpAxis::kY ? glm::vec3{0, 1, 0} : glm::vec3{0, 0, 1};
  middle.y = (batch_.world_from_model * glm::vec4{up * anatomy.ground, 1}).y;
  const glm::vec3 ahead = glm::normalize(glm::mat3{batch_.world_from_model} * anatomy.facing);
  const glm::vec3 tip = middle + 0.9F * ahead;
  const glm::vec3 aside{ahead.z, 0, -ahead.x};
  for (const glm::vec3& from :
       {middle, tip - 0.15F * ahead + 0.1F * aside, tip - 0.15F * ahead - 0.1F * aside})
    sketch.line(from, tip, 0.008F, white);
}

void Puppet::sketch_bounds(Sketch& sketch) const {
  const tendon::Bounds bounds = tendon::palette_bounds(asset_.skin(), palette_);
  sketch.box(batch_.world_from_model, bounds.min, bounds.max, kBoundsColor);
}

void Puppet::paint_weights(std::optional<tendon::JointId> chosen) {
  for (std::size_t i = 0; i < asset_.mesh_count(); ++i) {
    std::vector<glm::u8vec4> colors(asset_.mesh(i).vertex_count());
    for (std::size_t vertex = 0; vertex < colors.size(); ++vertex) {
      const glm::vec3 color = weight_color(asset_.mesh(i), vertex, asset_.skin(), chosen);
      colors[vertex] = 255.0F * glm::vec4{glm::min(color, 1.0F), 1};
    }
    figure_.paint(i, colors);
  }
}

void Puppet::restore_materials() {
  for (std::size_t i = 0; i < asset_.mesh_count(); ++i) figure_.paint(i, {});
}

}  // namespace demo
