#include "compile/ik.hpp"

#include <fmt/format.h>

#include "blob/ik_format.hpp"
#include "blob/limits.hpp"
#include "core/access.hpp"
#include "tendon/importers/report.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

class IkCompiler {
 public:
  IkCompiler(const Scene& scene, const CompiledSkeleton& skeleton)
      : scene_{scene}, ik_{*scene.ik}, skeleton_{skeleton}, joints_{"joint", scene.joints} {}

  Section compile() {
    fail_unless(std::max({ik_.feet.size(), ik_.gazes.size(), ik_.hands.size()}) <= kMaxIkParts,
                fmt::format("there can be at most {} of each", kMaxIkParts));
    auto& section = out_.start<format::Ik>();
    section.key = skeleton_.key;
    std::vector<format::IkFoot> feet;
    for (const SceneIk::Foot& foot : ik_.feet) feet.push_back(stored(foot));
    section.pelvis = pelvis_of(feet);
    out_.write(section.feet, feet);
    const std::span<format::IkGaze> gazes = out_.allocate(section.gazes, ik_.gazes.size());
    for (std::size_t i = 0; i < gazes.size(); ++i) write(ik_.gazes[i], gazes[i]);
    std::vector<format::IkHand> hands;
    for (const auto& [arm, softness] : ik_.hands)
      hands.push_back({stored(arm), 0, amount(softness, 1)});
    out_.write(section.hands, hands);
    return out_.finish();
  }

 private:
  void fail_unless(bool condition, std::string_view cause) const {
    if (!condition)
      throw ImportError{{scene_.source}, fmt::format("feet, gazes and hands: {}", cause)};
  }

  [[nodiscard]] std::uint16_t id(const std::string& name) const {
    const std::optional<std::size_t> index = joints_.find(name);
    if (!index) fail_unless(false, joints_.explain_missing(name));
    return static_cast<std::uint16_t>(skeleton_.id_of[index.value_or(0)]);
  }

  [[nodiscard]] bool is_under(int joint, int top) const {
    while (joint > top) joint = skeleton_.joints[joint].parent;
    return joint == top;
  }

  void check_order(const std::string& upper, const std::string& lower) const {
    fail_unless(id(upper) != id(lower) && is_under(id(lower), id(upper)),
                fmt::format(R"("{}" is not below "{}")", lower, upper));
  }

  [[nodiscard]] float amount(double value, double most = kMaxMagnitude) const {
    fail_unless(value >= 0 && value <= most, fmt::format("{} is not from 0 to {}", value, most));
    return static_cast<float>(value);
  }

  [[nodiscard]] glm::vec3 vector(const glm::dvec3& value) const {
    fail_unless(glm::length(value) <= kMaxMagnitude, "a vector must be within 1e9");
    return value;
  }

  [[nodiscard]] format::IkLimb stored(const SceneIk::Limb& limb) const {
    check_order(limb[0], limb[1]);
    check_order(limb[1], limb[2]);
    return {id(limb[0]), id(limb[1]), id(limb[2])};
  }

  [[nodiscard]] format::IkFoot stored(const SceneIk::Foot& foot) const {
    const auto channel = skeleton_.channel_ids.find(foot.contact);
    fail_unless(channel != skeleton_.channel_ids.end(),
                fmt::format("there is no channel \"{}\"", foot.contact));
    if (foot.sole != foot.leg[2]) check_order(foot.leg[2], foot.sole);
    return {stored(foot.leg), id(foot.sole), channel->second, amount(foot.most_distance),
            amount(foot.release_seconds)};
  }

  [[nodiscard]] std::uint32_t pelvis_of(std::span<const format::IkFoot> feet) const {
    int pelvis = feet.empty() ? -1 : skeleton_.joints[feet[0].leg.root].parent;
    for (const format::IkFoot& foot : feet) {
      while (!is_under(skeleton_.joints[foot.leg.root].parent, pelvis))
        pelvis = skeleton_.joints[pelvis].parent;
    }
    return pelvis < 0 ? format::kNone : pelvis;
  }

  void write(const SceneIk::Gaze& gaze, format::IkGaze& to) {
    fail_unless(!gaze.links.empty() && gaze.links.size() <= kMaxIkParts,
                fmt::format("a gaze has from 1 to {} joints", kMaxIkParts));
    fail_unless(gaze.forward != glm::dvec3{0}, "a gaze's forward direction is zero");
    to = {{}, vector(gaze.forward), vector(gaze.offset), gaze.keeps_level ? 1U : 0U};
    std::vector<format::IkLink> links;
    for (const auto& [joint, share, max_angle, hinge] : gaze.links) {
      if (!links.empty()) check_order(gaze.links[links.size() - 1].joint, joint);
      links.push_back({id(joint), amount(share, 1), amount(max_angle), vector(hinge)});
    }
    out_.write(to.links, links);
  }

  const Scene& scene_;
  const SceneIk& ik_;
  const CompiledSkeleton& skeleton_;
  Names joints_;
  SectionWriter out_;
};

}  // namespace

Section compile_ik(const Scene& scene, const CompiledSkeleton& skeleton) {
  return IkCompiler{scene, skeleton}.compile();
}

std::shared_ptr<const SceneIk> read_ik(const Asset& asset) {
  const auto* section = format::find_section<format::Ik>(data_of(asset));
  if (section == nullptr) return nullptr;
  const Skeleton skeleton = asset.skeleton();
  const auto name = [&](JointId joint) { return std::string{skeleton.joint_name(joint)}; };
  const auto names = [&](const format::IkLimb& limb) {
    return SceneIk::Limb{name(limb.root), name(limb.middle), name(limb.end)};
  };
  SceneIk ik;
  for (const auto& [leg, sole, contact, most_distance, release_seconds] : section->feet) {
    ik.feet.push_back({names(leg), name(sole), std::string{skeleton.channel_name(contact)},
                       most_distance, release_seconds});
  }
  for (const format::IkGaze& gaze : section->gazes) {
    ik.gazes.push_back({{}, gaze.forward, gaze.offset, gaze.keeps_level != 0});
    for (const auto& [joint, share, max_angle, hinge] : gaze.links)
      ik.gazes.back().links.push_back({name(joint), share, max_angle, hinge});
  }
  for (const format::IkHand& hand : section->hands)
    ik.hands.push_back({names(hand.arm), hand.softness});
  return std::make_shared<const SceneIk>(std::move(ik));
}

}  // namespace tendon::importers
