#include "fbx/omissions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "fbx/mesh/meshes.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::fbx {
namespace {

void warn_of_nodes(const Source& source, const std::set<int>& nodes, std::string_view cause) {
  if (nodes.empty()) return;
  NameList names;
  for (const int node : nodes) names.add(source.nodes.all[node].name);
  const Object& first = source.document[source.nodes.all[*nodes.begin()].object];
  source.tree().warn(first.where(), fmt::format("{}: {}", cause, names.text()));
}

// Without keys, a clip has only the value that the constraint last gave.
bool is_baked(const Source& source, ObjectId model, std::string_view constraint) {
  const auto is_keyed = [&](const Take& take) {
    if (constraint == "Position From Positions") return take.keys(model, "Lcl Translation");
    if (constraint == "Scale From Scales") return take.keys(model, "Lcl Scaling");
    if (constraint == "Parent-Child") return take.keys_transform_of(model);
    return take.keys(model, "Lcl Rotation");
  };
  return std::ranges::all_of(source.takes, is_keyed);
}

bool is_constrained_by(std::string_view property) {
  return property == "Constrained Object" || property == "Constrained object (Child)" ||
         property == "First Joint";
}

// The joints among the nodes that are tied to some properties of the object.
template <class Test>
std::vector<int> joints_tied_to(const Source& source, const Skeleton& skeleton,
                                const Object& object, Test is_wanted) {
  std::vector<int> joints;
  for (const auto& [model, property] : object.sources) {
    const int node = source.nodes.of_object[model];
    if (node >= 0 && skeleton.has(node) && is_wanted(property)) joints.push_back(node);
  }
  return joints;
}

// A character only names the joints of a skeleton, and drives them if they have no keys at all.
std::vector<int> unbaked_character(const Source& source, const Skeleton& skeleton,
                                   const Object& character) {
  const std::vector<int> joints = joints_tied_to(
      source, skeleton, character, [](std::string_view link) { return link.ends_with("Link"); });
  const auto keys_any = [&](const Take& take) {
    return std::ranges::any_of(
        joints, [&](int node) { return take.keys(source.nodes.all[node].object, "Lcl Rotation"); });
  };
  return std::ranges::all_of(source.takes, keys_any) ? std::vector<int>{} : joints;
}

void warn_of_constraints(const Source& source, const Skeleton& skeleton) {
  const Document& document = source.document;
  std::set<int> constrained;
  std::set<int> in_characters;
  for (ObjectId id = 0; id < document.size(); ++id) {
    const Object& object = document[id];
    if (!object.is("Constraint") || !document.properties(id).flag("Active", true)) continue;
    const std::string_view type = string_of(source.tree(), (*object.record)["Type"]);
    if (type == "Character") {
      for (const int node : unbaked_character(source, skeleton, object)) in_characters.insert(node);
    }
    for (const int node : joints_tied_to(source, skeleton, object, is_constrained_by)) {
      if (!is_baked(source, source.nodes.all[node].object, type)) constrained.insert(node);
    }
  }
  warn_of_nodes(source, constrained,
                "constraints are not evaluated; export with the animation baked, or these will not "
                "follow theirs");
  warn_of_nodes(source, in_characters,
                "HumanIK is not evaluated; bake or plot the character to its skeleton, or these "
                "will stay still");
}

bool is_curved_surface(std::string_view subtype) {
  return subtype == "NurbsSurface" || subtype == "TrimNurbsSurface" || subtype == "Nurb" ||
         subtype == "Nurbs" || subtype == "Patch";
}

void warn_of_surfaces(const Source& source) {
  const Document& document = source.document;
  std::set<int> cached;
  std::set<int> curved;
  std::set<int> with_levels;
  for (int node = 0; node < std::ssize(source.nodes.all); ++node) {
    const ObjectId model = source.nodes.all[node].object;
    const ObjectId geometry = geometry_of(document, model);
    if (geometry != kNoObject &&
        !document.sources(geometry, "Deformer", "VertexCacheDeformer").empty()) {
      cached.insert(node);
    }
    if (is_curved_surface(document[model].subtype)) curved.insert(node);
    if (document[model].subtype == "LodGroup" && document.sources(model, "Model").size() > 1) {
      with_levels.insert(node);
    }
  }
  warn_of_nodes(source, cached, "geometry caches are not read, so these meshes do not play theirs");
  warn_of_nodes(source, curved, "surfaces that are not polygons are left out; convert these");
  warn_of_nodes(source, with_levels,
                "each level of detail is a mesh of its own, so draw only one from each of these");
}

}  // namespace

void warn_of_omissions(const Source& source, const Skeleton& skeleton) {
  warn_of_constraints(source, skeleton);
  warn_of_surfaces(source);
}

}  // namespace tendon::importers::fbx
