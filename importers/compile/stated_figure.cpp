#include "compile/stated_figure.hpp"

#include "blob/figure_format.hpp"
#include "core/access.hpp"
#include "text/names.hpp"

namespace tendon::importers {

static_assert(format::Figure::kKinds == static_cast<int>(FigureKind::kQuadruped) + 1);
static_assert(format::Figure::kReferences == static_cast<int>(ReferenceChoice::kFrame) + 1);
static_assert(format::Figure::kParts == static_cast<int>(FigurePart::kSoles) + 1);

Section compile_stated_figure(const StatedFigure& stated, const CompiledSkeleton& skeleton) {
  SectionWriter out;
  auto& figure = out.start<format::Figure>();
  figure.key = skeleton.key;
  figure.kind = stated.kind ? static_cast<std::uint32_t>(*stated.kind) : format::Figure::kKinds;
  figure.reference = static_cast<std::uint32_t>(stated.reference);
  figure.reference_seconds = static_cast<float>(stated.reference_seconds);
  figure.has_ground = stated.ground ? 1 : 0;
  figure.ground = static_cast<float>(stated.ground.value_or(0));
  figure.facing = stated.facing.value_or(glm::dvec3{0});
  out.write(figure.reference_clip, stated.reference_clip);
  const Names joints{"joint", skeleton.joints};
  std::vector<format::Figure::Member> members;
  for (const auto& [part, name] : stated.members) {
    if (const std::optional<std::size_t> joint = joints.find(name))
      members.push_back({static_cast<std::uint16_t>(part), static_cast<std::uint16_t>(*joint)});
  }
  out.write(figure.members, members);
  return out.finish();
}

std::shared_ptr<const StatedFigure> read_stated_figure(const Asset& asset) {
  const auto* figure = format::find_section<format::Figure>(data_of(asset));
  if (figure == nullptr) return nullptr;
  StatedFigure stated{.reference = static_cast<ReferenceChoice>(figure->reference),
                      .reference_clip = std::string{text(figure->reference_clip)},
                      .reference_seconds = figure->reference_seconds};
  if (figure->kind < format::Figure::kKinds) stated.kind = static_cast<FigureKind>(figure->kind);
  if (figure->has_ground != 0) stated.ground = figure->ground;
  if (figure->facing != glm::vec3{0}) stated.facing = glm::normalize(glm::dvec3{figure->facing});
  for (const auto& [part, joint] : figure->members) {
    stated.members.push_back(
        {static_cast<FigurePart>(part), std::string{asset.skeleton().joint_name(joint)}});
  }
  return std::make_shared<const StatedFigure>(std::move(stated));
}

}  // namespace tendon::importers
