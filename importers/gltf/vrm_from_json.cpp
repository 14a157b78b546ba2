// VRM 0 keeps its bones and expressions in lists, and VRM 1.0 in objects, under other names.

#include <algorithm>

#include "gltf/from_json.hpp"
#include "gltf/vrm_springs.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::gltf {
namespace {

using Renaming = std::pair<std::string_view, std::string_view>;

constexpr std::array<Renaming, 4> kOldThumbs{{{"leftThumbProximal", "leftThumbMetacarpal"},
                                              {"leftThumbIntermediate", "leftThumbProximal"},
                                              {"rightThumbProximal", "rightThumbMetacarpal"},
                                              {"rightThumbIntermediate", "rightThumbProximal"}}};

constexpr std::array<Renaming, 14> kOldPresets{{{"a", "aa"},
                                                {"i", "ih"},
                                                {"u", "ou"},
                                                {"e", "ee"},
                                                {"o", "oh"},
                                                {"joy", "happy"},
                                                {"sorrow", "sad"},
                                                {"fun", "relaxed"},
                                                {"blink_l", "blinkLeft"},
                                                {"blink_r", "blinkRight"},
                                                {"lookup", "lookUp"},
                                                {"lookdown", "lookDown"},
                                                {"lookleft", "lookLeft"},
                                                {"lookright", "lookRight"}}};

std::string renamed(const std::string& name, std::span<const Renaming> table) {
  const auto found = std::ranges::find(table, name, &Renaming::first);
  return found == table.end() ? name : std::string{found->second};
}

// Exporters of VRM 0 write -1 for what is not there.
bool names_something(const Property& index) { return index.number(-1) >= 0; }

Vrm parse_version_0(const Property& extension, NameList& partly_kept) {
  constexpr double kFullWeight = 100;
  Vrm vrm{.is_version_0 = true};
  for (const Property& bone : extension["humanoid"]["humanBones"].items()) {
    if (!names_something(bone["node"])) continue;
    vrm.bones.emplace(bone["node"].index_in("nodes"), renamed(bone["bone"].string(), kOldThumbs));
  }
  for (const Property& group : extension["blendShapeMaster"]["blendShapeGroups"].items()) {
    const std::string preset = group["presetName"].string();
    const bool is_custom = preset.empty() || preset == "unknown";
    VrmExpression expression{
        .name = is_custom ? group["name"].string() : renamed(preset, kOldPresets),
        .is_binary = group["isBinary"].boolean()};
    for (const Property& bind : group["binds"].items()) {
      if (!names_something(bind["mesh"]) || !names_something(bind["index"])) continue;
      expression.binds.push_back({bind["mesh"].index_in("meshes"), bind["index"].size(),
                                  bind["weight"].number() / kFullWeight});
    }
    if (!group["materialValues"].items().empty()) partly_kept.add(expression.name);
    vrm.expressions.push_back(std::move(expression));
  }
  return vrm;
}

std::map<int, std::string> parse_bones(const Property& table) {
  // Some tools write the new layout with the old names.
  const bool has_old_thumbs = table["leftThumbIntermediate"] || table["rightThumbIntermediate"];
  std::map<int, std::string> bones;
  for (const auto& [name, bone] : table.entries()) {
    if (!names_something(bone["node"])) continue;
    bones.emplace(bone["node"].index_in("nodes"),
                  has_old_thumbs ? renamed(name, kOldThumbs) : name);
  }
  return bones;
}

bool does_more_than_morph(const Property& expression) {
  const auto overrides = [&](const char* key) { return expression[key].string("none") != "none"; };
  return !expression["materialColorBinds"].items().empty() ||
         !expression["textureTransformBinds"].items().empty() || overrides("overrideBlink") ||
         overrides("overrideLookAt") || overrides("overrideMouth");
}

VrmExpression parse_expression(const std::string& name, const Property& source,
                               std::span<const Property> nodes) {
  VrmExpression expression{.name = name,
                           .is_binary = source["isBinary"].boolean(),
                           .node = source["node"].index_in("nodes")};
  for (const Property& bind : source["morphTargetBinds"].items()) {
    if (!names_something(bind["node"]) || !names_something(bind["index"])) continue;
    const int mesh = nodes[bind["node"].index_in("nodes")]["mesh"].index_in("meshes");
    if (mesh >= 0)
      expression.binds.push_back({mesh, bind["index"].size(), bind["weight"].number()});
  }
  return expression;
}

// An avatar and an animation have the same layout.
Vrm parse_version_1(const Property& extension, const Property& root, NameList& partly_kept) {
  const std::vector<Property> nodes = root["nodes"].items();
  Vrm vrm{.bones = parse_bones(extension["humanoid"]["humanBones"]),
          .gaze_node = extension["lookAt"]["node"].index_in("nodes")};
  for (const char* kind : {"preset", "custom"}) {
    for (const auto& [name, expression] : extension["expressions"][kind].entries()) {
      vrm.expressions.push_back(parse_expression(name, expression, nodes));
      if (does_more_than_morph(expression)) partly_kept.add(name);
    }
  }
  return vrm;
}

}  // namespace

std::optional<Vrm> parse_vrm(const Property& root, const Place& place, Report& report) {
  const Property extensions = root["extensions"];
  std::optional<Vrm> vrm;
  NameList partly_kept;
  for (const std::string_view name : {kVrm1Extension, kVrmAnimationExtension}) {
    if (!vrm && extensions[name]) vrm = parse_version_1(extensions[name], root, partly_kept);
  }
  if (!vrm && extensions[kVrm0Extension]) {
    vrm = parse_version_0(extensions[kVrm0Extension], partly_kept);
  }
  if (vrm) vrm->springs = parse_vrm_springs(extensions, vrm->is_version_0);
  if (!partly_kept.empty()) {
    report.warn(place,
                "these expressions keep their morph targets, but do not change materials or "
                "override other expressions: " +
                    partly_kept.text());
  }
  return vrm;
}

}  // namespace tendon::importers::gltf
