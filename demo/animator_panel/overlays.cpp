#include "animator_panel/overlays.hpp"

#include <algorithm>

#include "panels.hpp"

namespace demo {
namespace {

const glm::vec3 kUnmaskedColor{0.03F, 0.06F, 0.5F};
const glm::vec3 kMaskedColor{1.8F, 0.08F, 0.05F};
const glm::vec3 kSpringColor{1.4F, 0.15F, 1.4F};
const glm::vec3 kColliderColor{0.1F, 1.3F, 1.3F};
const glm::vec3 kLiftedColor{0.3F};
const glm::vec3 kPlantedColor{0.1F, 1.6F, 0.2F};
const glm::vec3 kPathColor{1.6F, 1.3F, 0.1F};
const glm::vec3 kLaterPathColor{0.35F};

// In the demo's metres.
constexpr float kSmallestTip = 0.01F;
constexpr float kLiftedRadius = 0.025F;
constexpr float kPlantedRadius = 0.06F;
constexpr float kPathSpacing = 0.08F;
constexpr float kPathRadius = 0.012F;
const glm::vec3 kPathLift{0, 0.02F, 0};  // Clear of the ground.

struct Contact {
  tendon::JointId joint;
  tendon::ChannelId channel;
};

std::vector<Contact> contacts_of(const tendon::Skeleton& skeleton) {
  constexpr std::string_view kSuffix = ".contact";
  std::vector<Contact> contacts;
  for (tendon::ChannelId channel = 0; channel < skeleton.channel_count(); ++channel) {
    const std::string_view name = skeleton.channel_name(channel);
    if (!name.ends_with(kSuffix)) continue;
    if (const auto joint = skeleton.find_joint(name.substr(0, name.size() - kSuffix.size())))
      contacts.push_back({*joint, channel});
  }
  return contacts;
}

void sketch_mask(Sketch& sketch, const Puppet& puppet, const tendon::Skeleton& skeleton,
                 const tendon::Mask& mask) {
  const auto color = [&](tendon::JointId joint) {
    return glm::mix(kUnmaskedColor, kMaskedColor, mask.weights[joint]);
  };
  for (tendon::JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    sketch.marker(puppet.world_position(joint), kSmallestTip, color(joint));
    if (const auto parent = skeleton.parent(joint))
      sketch.bone(puppet.world_position(*parent), puppet.world_position(joint), color(*parent));
  }
}

tendon::JointCapsule in_world(const tendon::JointCapsule& capsule, const Puppet& puppet) {
  const glm::mat4 world_from_joint = puppet.world_from_joint(capsule.joint);
  return {capsule.joint, world_from_joint * glm::vec4{capsule.from, 1},
          world_from_joint * glm::vec4{capsule.to, 1},
          capsule.radius * glm::length(world_from_joint[0])};
}

}  // namespace

void RigOverlays::show_controls(const Model& model) {
  const tendon::Asset& asset = model.asset();
  Flow flow;
  const auto offer = [&](const char* label, bool& is_on, bool is_there) {
    ImGui::BeginDisabled(!is_there);
    flow.checkbox(label, is_on);
    ImGui::EndDisabled();
  };
  offer("Springs", springs, tendon::spring_shape(asset, 0).has_value());
  offer("Colliders", colliders, tendon::collider_shape(asset, 0).has_value());
  offer("Contacts", contacts, !contacts_of(asset.skeleton()).empty());
  offer("Root motion's path", path, true);
  for (std::size_t i = 0; i < asset.mask_count(); ++i) {
    const std::string name{asset.mask(i).name};
    bool is_on = mask == name;
    if (flow.checkbox(("Mask " + name).c_str(), is_on)) mask = is_on ? name : "";
  }
}

void RigOverlays::sketch_rig(Sketch& sketch, const Session& session, const Puppet& puppet) const {
  const Model& model = session.model();
  const tendon::Skeleton skeleton = model.asset().skeleton();
  if (const auto found = model.asset().find_mask(mask); found && !mask.empty())
    sketch_mask(sketch, puppet, skeleton, *found);
  if (springs) {
    for (std::size_t i = 0; const auto spring = tendon::spring_shape(model.asset(), i); ++i) {
      const tendon::JointCapsule bone = in_world(*spring, puppet);
      sketch.bone(bone.from, bone.to, kSpringColor);
      sketch.marker(bone.to, std::max(bone.radius, kSmallestTip), kSpringColor);
    }
  }
  if (colliders) {
    for (std::size_t i = 0; const auto collider = tendon::collider_shape(model.asset(), i); ++i) {
      const tendon::JointCapsule shape = in_world(*collider, puppet);
      sketch.capsule(shape.from, shape.to, shape.radius, kColliderColor);
    }
  }
  if (contacts) {
    for (const auto [joint, channel] : contacts_of(skeleton)) {
      const float planted = std::clamp(session.character().pose().channels()[channel], 0.0F, 1.0F);
      sketch.marker(puppet.world_position(joint), std::lerp(kLiftedRadius, kPlantedRadius, planted),
                    glm::mix(kLiftedColor, kPlantedColor, planted));
    }
  }
}

void RigOverlays::sketch_path(Sketch& sketch, const Session& session,
                              const glm::mat4& world_from_game) const {
  if (!path) return;
  std::optional<glm::vec3> before;
  for (const auto& [seconds, moment] : session.recording().entries()) {
    const glm::vec3 place =
        kPathLift +
        glm::vec3{world_from_game * glm::vec4{moment.character.placement().translation, 1}};
    if (before && glm::distance(*before, place) < kPathSpacing) continue;
    if (before) {
      sketch.line(*before, place, kPathRadius,
                  seconds <= session.seconds() ? kPathColor : kLaterPathColor);
    }
    before = place;
  }
}

}  // namespace demo
