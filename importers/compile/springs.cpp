#include "compile/springs.hpp"

#include <fmt/format.h>

#include "blob/spring_format.hpp"
#include "core/access.hpp"
#include "tendon/importers/report.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

void check_joint(const Scene& scene, const SceneJoint& joint) {
  const auto fail_unless = [&](bool condition, std::string_view cause) {
    if (!condition)
      throw ImportError{{scene.source}, fmt::format("joint \"{}\": {}", joint.name, cause)};
  };
  const auto is_point = [](const glm::dvec3& point) { return glm::length(point) <= kMaxMagnitude; };
  const auto is_amount = [](double value) { return value >= 0 && value <= kMaxMagnitude; };
  for (const SceneCollider& collider : joint.colliders) {
    fail_unless(is_point(collider.from) && is_point(collider.to) && is_amount(collider.radius),
                "a collider's ends must be within 1e9, and its radius from 0 to that");
  }
  if (!joint.spring) return;
  const SceneSpring& spring = *joint.spring;
  fail_unless(is_point(spring.tip) && is_point(spring.gravity),
              "its spring's tip and gravity must be within 1e9");
  fail_unless(is_amount(spring.frequency) && is_amount(spring.drag) && is_amount(spring.radius),
              "its spring's frequency, drag and radius must be from 0 to 1e9");
  fail_unless(spring.inertia >= 0 && spring.inertia <= 1,
              "its spring's inertia must be from 0 to 1");
}

std::optional<Section> compile_centres(const Scene& scene, const CompiledSkeleton& skeleton) {
  const Names names{"joint", scene.joints};
  std::vector<std::uint16_t> joints;
  std::vector<std::uint16_t> of_springs;
  std::map<std::string_view, std::uint16_t> numbers{{"", 0}};
  for (const SceneJoint& joint : skeleton.joints) {
    if (!joint.spring) continue;
    const std::string& centre = joint.spring->centre;
    const auto [found, is_new] = numbers.emplace(centre, joints.size() + 1);
    of_springs.push_back(found->second);
    if (!is_new) continue;
    const std::optional<std::size_t> index = names.find(centre);
    if (!index) {
      throw ImportError{{scene.source},
                        fmt::format("joint \"{}\": its spring's centre: {}", joint.name,
                                    names.explain_missing(centre))};
    }
    joints.push_back(static_cast<std::uint16_t>(skeleton.id_of[*index]));
  }
  if (joints.empty()) return std::nullopt;
  SectionWriter out;
  auto& section = out.start<format::SpringCentres>();
  section.key = skeleton.key;
  out.write(section.joints, joints);
  out.write(section.of_springs, of_springs);
  return out.finish();
}

}  // namespace

std::vector<Section> compile_springs(const Scene& scene, const CompiledSkeleton& skeleton) {
  std::vector<format::Collider> colliders;
  std::vector<std::string_view> groups;
  std::multimap<std::string_view, std::uint16_t> members;
  std::size_t spring_count = 0;
  for (std::uint32_t id = 0; id < skeleton.joints.size(); ++id) {
    const SceneJoint& joint = skeleton.joints[id];
    check_joint(scene, joint);
    spring_count += joint.spring ? 1 : 0;
    for (const auto& [group, from, to, radius] : joint.colliders) {
      members.emplace(groups.emplace_back(group), colliders.size());
      colliders.push_back({id, from, to, static_cast<float>(radius)});
    }
  }
  if (spring_count == 0 && colliders.empty()) return {};
  if (colliders.size() > format::kNone) {
    throw ImportError{
        {scene.source},
        fmt::format("{} colliders are too many; the limit is {}", colliders.size(), format::kNone)};
  }

  SectionWriter out;
  auto& section = out.start<format::Springs>();
  section.key = skeleton.key;
  const std::span<format::Spring> springs = out.allocate(section.springs, spring_count);
  out.write(section.colliders, colliders);
  std::vector<std::uint16_t> nearest_spring;  // At or above each joint.
  std::uint16_t count = 0;
  for (const SceneJoint& joint : skeleton.joints) {
    const std::uint16_t above = joint.parent < 0 ? format::kNone : nearest_spring[joint.parent];
    nearest_spring.push_back(joint.spring ? count : above);
    if (!joint.spring) continue;
    const auto& [tip, frequency, drag, gravity, inertia, radius, names, centre] = *joint.spring;
    format::Spring& stored = springs[count++];
    stored = {static_cast<std::uint16_t>(nearest_spring.size() - 1),
              above,
              tip,
              gravity,
              static_cast<float>(frequency),
              static_cast<float>(drag),
              static_cast<float>(inertia),
              static_cast<float>(radius),
              {}};
    std::vector<std::uint16_t> met;
    for (const std::string& name : names) {
      const auto [first, last] = members.equal_range(name);
      for (auto member = first; member != last; ++member) met.push_back(member->second);
    }
    out.write(stored.colliders, met);
  }
  const std::span<format::Name> stored_groups = out.allocate(section.groups, groups.size());
  for (std::size_t i = 0; i < groups.size(); ++i) out.write(stored_groups[i], groups[i]);
  std::vector<Section> sections{out.finish()};
  if (auto centres = compile_centres(scene, skeleton)) sections.push_back(*std::move(centres));
  return sections;
}

void read_springs(const Asset& asset, Scene& scene) {
  const auto* section = format::find_section<format::Springs>(data_of(asset));
  if (section == nullptr) return;
  const auto joint_of = [&](JointId id) -> SceneJoint& {
    return scene.joints[asset.skeleton().source_index(id)];
  };
  for (std::size_t i = 0; i < section->colliders.count; ++i) {
    const auto& [joint, from, to, radius] = section->colliders[i];
    joint_of(joint).colliders.push_back({std::string{text(section->groups[i])}, from, to, radius});
  }
  const auto* centres = format::find_section<format::SpringCentres>(data_of(asset));
  for (const format::Spring& stored : section->springs) {
    SceneSpring spring{stored.tip,     stored.frequency, stored.drag,
                       stored.gravity, stored.inertia,   stored.radius};
    for (const std::uint16_t collider : stored.colliders) {
      const std::string_view group = text(section->groups[collider]);
      if (spring.collider_groups.empty() || spring.collider_groups.back() != group)
        spring.collider_groups.emplace_back(group);
    }
    const std::size_t centre =
        centres != nullptr ? centres->of_springs[&stored - section->springs.begin()] : 0;
    if (centre != 0) spring.centre = joint_of(centres->joints[centre - 1]).name;
    joint_of(stored.joint).spring = std::move(spring);
  }
}

}  // namespace tendon::importers
