#include "compile/labels.hpp"

#include <algorithm>

#include "core/access.hpp"

namespace tendon::importers {
namespace {

// Returns whether any of the items has a label.
template <class Items, class Item>
bool write_labels(SectionWriter& out, format::Array<format::Name>& names, const Items& items,
                  std::string Item::*label) {
  const std::span<format::Name> stored = out.allocate(names, items.size());
  for (std::size_t i = 0; i < items.size(); ++i) out.write(stored[i], items[i].*label);
  return !std::ranges::all_of(items, [&](const Item& item) { return (item.*label).empty(); });
}

}  // namespace

std::optional<Section> compile_aliases(std::span<const SceneClip> clips) {
  SectionWriter out;
  auto& aliases = out.start<format::Aliases>();
  if (!write_labels(out, aliases.names, clips, &SceneClip::alias)) return std::nullopt;
  return out.finish();
}

std::optional<Section> compile_roles(const CompiledSkeleton& skeleton) {
  SectionWriter out;
  auto& roles = out.start<format::Roles>();
  roles.key = skeleton.key;
  if (!write_labels(out, roles.names, skeleton.joints, &SceneJoint::role)) return std::nullopt;
  return out.finish();
}

void read_labels(const Asset& asset, Scene& scene) {
  for (std::size_t i = 0; i < scene.clips.size(); ++i) scene.clips[i].alias = asset.clip_alias(i);
  const format::Header& header = data_of(asset);
  for (const format::Section& section : format::sections_tagged(header, format::Roles::kTag)) {
    const auto& roles = format::section_data<format::Roles>(header, section);
    for (JointId id = 0; id < roles.names.count; ++id) {
      scene.joints[asset.skeleton().source_index(id)].role = text(roles.names[id]);
    }
  }
}

}  // namespace tendon::importers
